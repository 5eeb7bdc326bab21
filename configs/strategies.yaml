# What shared backups buy against the alternatives, on the same requests and failures.
# The default embedder puts most chains on one host, which leaves `per-chain` little to share: try `embedder: random` too.
workload: {utilization: 0.4}
failures: {model: independent}
sample_interval: 7h
cases:
  none: {backup.solver: none}
  reactive: {backup.solver: none, recovery.reactive: true}
  dedicated: {backup.sharing: dedicated}
  per-chain: {backup.sharing: per-chain}
  global: {backup.sharing: global}
  global+reactive: {backup.sharing: global, recovery.reactive: true}
