#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/text/units.hpp"
#include "sim/files/name_index.hpp"
#include "solvers/contract/instance.hpp"
#include "solvers/contract/plan.hpp"
#include "solvers/contract/reach.hpp"

namespace understudy::files {

inline constexpr int max_count = 1'000'000'000;  ///< of VNFs, backups or slots in all, so that each fits an int

/// What only a map needs of a node.
struct MapNode {
    std::optional<std::string> label;
    std::map<std::string, double> place;  ///< `lon` and `lat`, `x` and `y`, or nothing
};

/// What `solve`, `verify` and `report` know about a backup problem.
struct InstanceFile {
    std::string path;
    solvers::Instance instance;
    NameIndex nodes{"node"};
    NameIndex types{"type"};
    std::vector<MapNode> map_nodes;
    scenarios::Bandwidth sync_rate = 10'000'000;  ///< of one VNF to one pool
    bool has_delays = true;                       ///< every link has one, so that sync delays are known

    solvers::Names names() const { return {nodes.names, types.names}; }
    /// Throws InputError if too many nodes are in reach of each other.
    solvers::Reach reach() const;
    /// From `host`, `type` and `count`.
    solvers::Pool read_pool(const scenarios::Setting::Fields& entry) const;
};

/// Reads JSON or YAML. Throws InputError.
InstanceFile read_instance_file(const std::string& path);
InstanceFile parse_instance(const std::string& text, const std::string& path);

}  // namespace understudy::files
