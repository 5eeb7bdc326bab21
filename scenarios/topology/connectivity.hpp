#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/topology/topology.hpp"

namespace understudy::scenarios {

/// The nodes of each connected component, the largest first; of equal ones, that with the earlier node.
std::vector<std::vector<int>> components(const Topology& topology);

/// The nodes whose failure splits their component, in order.
std::vector<int> cut_nodes(const Topology& topology);

/// Nothing if the network is connected.
std::optional<std::string> disconnected_warning(const Topology& topology);

/// The two are equal unless the work ran out.
struct DiameterBounds {
    int at_least = 0;
    int at_most = 0;
};

/// Enough to search from each of 10,000 nodes with 25,000 links; most larger networks need far fewer searches.
inline constexpr std::int64_t diameter_work = 600'000'000;

/// In hops, of the largest component. `work` counts visits to nodes and to the ends of links.
DiameterBounds hop_diameter(const Topology& topology, std::int64_t work = diameter_work);

}  // namespace understudy::scenarios
