# The paper's execution-time comparison, with its model as printed. Run it with `understudy sweep`.
# `ilp` often stops at the limit, so this takes a minute or two, and its rows depend on the machine.
replications: 2
sweep:
  solvers: [bs-pull, bs-push, exact, ilp-tight, ilp]
  work: unlimited
  time_limit: 10s
