# The S1 to S8 sweep of Aidi, Zhani and Elkhatib (CNSM 2018). Run it with `understudy sweep`.
# The network and the 2 hops are the paper's; docs/paper.md lists what we had to assume.
replications: 30
topology: {generator: random, nodes: 24, links: 55, slots: {uniform: [20, 50]}}
backup: {max_hops: 2}
sweep:
  utilization: [0.15, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75, 0.85]
  solvers: [bs-pull, bs-push, exact, split]   # `split` is beyond the paper
