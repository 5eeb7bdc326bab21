#pragma once

#include <span>

#include "solvers/contract/plan.hpp"
#include "solvers/contract/reach.hpp"

namespace understudy::solvers {

/// `count` VNFs on one node that may share backups with the other groups of their `family`, and with no others.
/// A family of one VNF has a dedicated backup; a family of one chain's VNFs of one type shares inside the chain.
struct FamilyGroup {
    int family = 0;
    int node = 0;
    int count = 0;
};

/// Plans for many small families under the reach and capacity rules of the other solvers: the most VNFs protected,
/// then the fewest backups, then near ones. `groups` is sorted by family, then node, with no pair repeated.
/// The plan's `type` fields hold families. A group's VNFs may use several hosts.
Plan plan_private_backups(std::span<const FamilyGroup> groups, std::span<const int> free_slots, const Reach& reach,
                          int tolerate);

}  // namespace understudy::solvers
