seed: 1
replications: 2
warmup: 5d
duration: 90d
topology:
  generator: random
  nodes: 6
  links: 13
  alpha: 0.4
  beta: 0.4
  pods: 4
  slots: {uniform: [20, 50]}
  slot_price: {uniform: [1, 2]}
  link_price: 5
  bandwidth: 100Gbps
  delay: 1ms
  junction_slots: true
  coordinates: auto
workload:
  types: [firewall, ids, nat, proxy]
  arrivals: poisson
  utilization: 0.5
  amplitude: 0.5
  peak: 14h
  lifetime: {exponential: 24h}
  length: {uniform: [2, 4]}
  instances: 1
  bandwidth: 100Mbps
  max_delay: unlimited
  revenue: 100
  classes: []
  downtime_price: 5600
embedder: racheg
backup:
  tolerate: 1
  solver: exact
  sharing: global
  period: 1h
  max_hops: 2
  sync_rate: 10Mbps
  work: auto
failures:
  model: single
  scope: node
  uptime: {exponential: 30d}
  downtime: {lognormal: {mean: 4h, sigma: 1}}
  nodes: {}
  groups: []
recovery:
  detection: 1s
  failover: 1s
  reactive: false
  boot: 60s
  paths: on-demand
  reroute: failover
  detour: 50ms
record: [timeline, failures]
sample_interval: 1h
audit: false
stop:
  half_width: 0.01
  min_replications: 10
sweep:
  utilization: [0.3]
  solvers: [exact]
  work: 1000000
