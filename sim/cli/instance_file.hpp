#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/text/units.hpp"
#include "sim/cli/document_reader.hpp"
#include "solvers/checker.hpp"
#include "solvers/instance.hpp"
#include "solvers/reach.hpp"

namespace understudy::cli {

/// What only a map needs of a node.
struct MapNode {
    std::optional<std::string> label;
    std::map<std::string, double> place;  ///< `lon` and `lat`, `x` and `y`, or nothing
};

/// What `solve`, `verify` and `report` know about a backup problem.
struct InstanceFile {
    std::string path;
    solvers::Instance instance;
    NameIndex nodes;
    NameIndex types;
    std::vector<MapNode> map_nodes;
    scenarios::Bandwidth sync_rate = 10'000'000;  ///< of one VNF to one pool
    bool has_delays = true;                       ///< every link has one, so that sync delays are known

    solvers::Names names() const { return {nodes.names, types.names}; }
    /// Throws InputError if too many nodes are in reach of each other.
    solvers::Reach reach() const;
};

/// Reads JSON or YAML. Throws InputError.
InstanceFile read_instance_file(const std::string& path);

}  // namespace understudy::cli
