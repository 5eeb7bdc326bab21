#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

namespace understudy::solvers {

using Delay = std::chrono::nanoseconds;

struct Link {
    int a = 0;
    int b = 0;
    Delay delay{};
};

/// How far a backup may be from its VNF. `max_delay`, if set, replaces `max_hops`.
struct ReachLimit {
    int max_hops = 2;
    std::optional<Delay> max_delay;
};

/// One backup problem. Nodes and types are indices, and their order breaks ties.
/// No node may run more VNFs than it has slots.
struct Instance {
    int type_count = 0;
    std::vector<int> slots;       ///< by node
    std::vector<int> vnf_counts;  ///< by node, then type
    std::vector<Link> links;
    ReachLimit limit;

    int node_count() const { return static_cast<int>(slots.size()); }
    int vnfs(int node, int type) const { return vnf_counts[node * type_count + type]; }
    int& vnfs(int node, int type) { return vnf_counts[node * type_count + type]; }

    int free_slots(int node) const {
        int free = slots[node];
        for (int type = 0; type < type_count; ++type) free -= vnfs(node, type);
        return free;
    }
};

/// Ids of nodes and names of types, by index, for messages and exports.
struct Names {
    std::vector<std::string> nodes;
    std::vector<std::string> types;
};

}  // namespace understudy::solvers
