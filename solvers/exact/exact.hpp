#pragma once

#include "solvers/contract/solver.hpp"

namespace understudy::solvers {

/// The optimum of the paper's model: the fewest unprotected VNFs, then the least cost. Past what it can prove
/// within its limits, it returns its best plan, no worse than BS-Pull's, with a lower bound.
Plan solve_exact(const Instance& instance, const Reach& reach, const SolveOptions& options);

}  // namespace understudy::solvers
