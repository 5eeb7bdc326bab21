# How often to plan, once a new backup needs five minutes. Frequent plans protect new chains sooner, but every pool
# that they move leaves its VNFs exposed again.
replications: 20
duration: 30d
workload: {utilization: 0.4}
backup:
  boot: 4min                     # until a new backup runs
  sync_time: 1min                # and until it then has a VNF's state
  reach: survivable              # no backup behind the node that it protects
failures:                        # often and briefly, for more failures in a short run
  {model: independent, scope: server, uptime: {exponential: 3d}, downtime: 10min}
recovery:
  retry: true                    # a chain that is down is tried again at each repair and plan
record: []
cases:
  bs-pull: {backup.solver: bs-pull}
  exact: {}
  exact, start cost 0.3: {backup.start_cost: 0.3}
vary:
  backup.period: [on-change, 5min, 15min, 30min, 1h, 4h]
