#pragma once

#include <cstdint>

#include "solvers/contract/budget.hpp"
#include "solvers/exact/groups.hpp"
#include "solvers/exact/progress.hpp"

namespace understudy::solvers {

/// Solves each type alone. Where that overfills a host, it branches on one of its pools: the pool is smaller, or its
/// slots are reserved for it. This needs next to no set-up, and is the fastest proof while few hosts are contested.
void branch_on_reservations(const Groups& groups, std::int64_t max_branchings, Budget& budget, Progress& progress);

}  // namespace understudy::solvers
