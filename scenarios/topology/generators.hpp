#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scenarios/random.hpp"
#include "scenarios/topology/topology.hpp"

namespace understudy::scenarios {

/// Each field is the config key `topology.<field>`.
struct GeneratorSpec {
    std::string generator = "random";
    int nodes = 24;
    std::optional<int> links;  ///< for `random`
    double alpha = 0.4;        ///< for `waxman`: a pair at distance d is linked with chance beta exp(-d / (alpha L))
    double beta = 0.4;
    int pods = 4;  ///< for `fat-tree`, whose switches have no slots
};

/// As dense as the paper's network, but at most the complete graph.
int default_link_count(int nodes);

std::vector<std::string> generator_names();

/// A connected graph with ids n0, n1, ... Throws ValueError if the spec allows none, or one past the limits.
Topology generate_topology(const GeneratorSpec& spec, Random& random);

}  // namespace understudy::scenarios
