#pragma once

#include <span>
#include <vector>

#include "solvers/contract/plan.hpp"
#include "solvers/contract/reach.hpp"

namespace understudy::solvers {

/// `count` VNFs on one node that may share backups with the other groups of their `family`, and with no others.
/// A family of one VNF has a dedicated backup; a family of one chain's VNFs of one type shares inside the chain.
struct FamilyGroup {
    int family = 0;
    int node = 0;
    int count = 0;
    int size = 1;  ///< the slots that one of its VMs takes; the same in all of a family
};

struct PrivateProblem {
    std::span<const FamilyGroup> groups;  ///< sorted by family, then node, with no pair repeated
    std::span<const int> free_slots;
    Tolerance tolerate = Tolerance::one;
    std::span<const std::vector<int>> racks{};  ///< the groups of nodes to tolerate
    /// Backups that stay where they are for as long as they are of use, sorted by family. They fit into the free slots.
    std::span<const Pool> staying{};
};

/// Plans for many small families under the reach and capacity rules of the other solvers: the most VNFs protected,
/// then the fewest backups, then near ones. The `type` fields of pools and assignments hold families. A group's VNFs
/// may use several hosts.
Plan plan_private_backups(const PrivateProblem& problem, const Reach& reach);

}  // namespace understudy::solvers
