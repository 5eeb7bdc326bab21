# A real backbone: Abilene, the Internet2 network of 1999 to 2007. Delays come from the distances between its cities.
topology:
  file: abilene.csv
  node_table: abilene-nodes.csv
workload: {utilization: 0.4, max_delay: 60ms}
sample_interval: 7h
vary:
  backup.max_delay: [5ms, 10ms, 20ms]
