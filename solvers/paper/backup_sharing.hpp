#pragma once

#include "solvers/contract/solver.hpp"

namespace understudy::solvers {

/// The paper's Algorithm 1: for each type, keep opening the pool that protects the most VNFs.
Plan solve_bs_pull(const Instance& instance, const Reach& reach, const SolveOptions& options);

/// The paper's Algorithm 2: for each type, keep opening the pool that protects the most nodes.
Plan solve_bs_push(const Instance& instance, const Reach& reach, const SolveOptions& options);

}  // namespace understudy::solvers
