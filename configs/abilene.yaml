# A real backbone: Abilene, the Internet2 network of 1999 to 2007. Delays come from the distances between its cities.
topology:
  file: abilene.csv
  node_table: abilene-nodes.csv
workload: {utilization: 0.4, max_delay: 60ms}
backup:
  boot: 4min                     # until a new backup runs
  sync_time: 1min                # and until it then has a VNF's state
  start_cost: 0.3                # so that a plan moves a pool only for a real saving
  reach: survivable              # no backup behind the node that it protects
recovery:
  retry: true                    # a chain that is down is tried again at each repair and plan
sample_interval: 427min          # out of step with the plans
vary:
  backup.max_delay: [5ms, 10ms, 20ms]
