# Plans for one failure against plans for two, where outages overlap and some nodes fail in pairs.
replications: 10
duration: 30d
workload: {utilization: 0.35}
backup: {solver: split}
failures:
  model: independent
  scope: server
  uptime: {exponential: 10d}
  groups:
    - {nodes: [n0, n1]}
    - {nodes: [n2, n3]}
    - {nodes: [n4, n5]}
    - {nodes: [n6, n7]}
    - {nodes: [n8, n9]}
    - {nodes: [n10, n11]}
sample_interval: 3h
vary:
  backup.tolerate: [1, 2]
