#pragma once

#include <span>

#include "solvers/contract/plan.hpp"

namespace understudy::solvers {

/// The finished plan that keeps every pool as given. `pool_sizes` is by host, then type, and fits into the free slots.
/// Each group goes whole to its nearest adequate pool or, if it `may_split`, takes its nearest backups; beyond one
/// failure, every pool in reach may then have to take it over.
Plan plan_with_given_pools(const Instance& instance, const Reach& reach, std::span<const int> pool_sizes,
                           bool may_split, Tolerance tolerate);

}  // namespace understudy::solvers
