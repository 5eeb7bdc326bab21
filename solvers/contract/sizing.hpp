#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "solvers/contract/instance.hpp"
#include "solvers/contract/plan.hpp"

namespace understudy::solvers {

/// A group is the VNFs of one type on one node.
inline std::int64_t group_count(const Instance& instance) {
    return std::ssize(instance.vnf_counts) - std::ranges::count(instance.vnf_counts, 0);
}

/// A plan as the native solvers hold it. Assignments follow from the pools (see `plan_from_pools`).
struct Sizing {
    std::vector<int> sizes;  ///< by host, then type
    int unprotected = 0;
    int backups = 0;
};

inline std::pair<int, int> score(const Sizing& sizing) { return {sizing.unprotected, sizing.backups}; }

inline Sizing sizing_of(const Instance& instance, const Plan& plan) {
    Sizing sizing{std::vector<int>(instance.vnf_counts.size()), plan.unprotected, plan.backups};
    for (const Pool& pool : plan.pools) sizing.sizes[pool.host * instance.type_count + pool.type] = pool.count;
    return sizing;
}

}  // namespace understudy::solvers
