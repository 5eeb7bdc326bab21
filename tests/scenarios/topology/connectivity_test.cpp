#include "scenarios/topology/connectivity.hpp"

#include <algorithm>

#include "scenarios/text/limits.hpp"
#include "scenarios/topology/generators.hpp"
#include "tests/support/catch.hpp"

using namespace understudy::scenarios;

namespace {

constexpr int far = 1000;

/// Floyd and Warshall's hops, leaving out the links of one node.
std::vector<std::vector<int>> all_hops(const Topology& topology, int without) {
    const std::size_t count = topology.nodes.size();
    std::vector hops(count, std::vector(count, far));
    for (std::size_t node = 0; node < count; ++node) hops[node][node] = 0;
    for (const Topology::Link& link : topology.links) {
        if (link.a != without && link.b != without) hops[link.a][link.b] = hops[link.b][link.a] = 1;
    }
    for (std::size_t via = 0; via < count; ++via) {
        for (auto& row : hops) {
            for (std::size_t to = 0; to < count; ++to) row[to] = std::min(row[to], row[via] + hops[via][to]);
        }
    }
    return hops;
}

bool is_near(int hops) { return hops < far; }

/// Each component has one node that reaches no earlier one.
std::size_t count_components(const std::vector<std::vector<int>>& hops) {
    std::size_t count = 0;
    for (int node = 0; node < std::ssize(hops); ++node)
        count += std::none_of(hops[node].begin(), hops[node].begin() + node, is_near);
    return count;
}

}  // namespace

TEST_CASE("components, cut nodes and the diameter equal brute force") {
    Random random(2, 0, Purpose::topology);
    for (int round = 0; round < 300; ++round) {
        Topology graph;
        const int count = 1 + random.below(12);
        graph.nodes.resize(count);
        for (int a = 0; a < count; ++a) {
            for (int b = 0; b < a; ++b) {
                if (random.unit() < (1.0 + round % 3) / count) graph.links.push_back({a, b, 0, 1, {}, {}});
            }
        }
        const auto hops = all_hops(graph, -1);
        REQUIRE(components(graph).size() == count_components(hops));
        REQUIRE(disconnected_warning(graph).has_value() == (count_components(hops) > 1));

        std::vector<int> cuts;
        for (int node = 0; node < count; ++node) {
            if (count_components(all_hops(graph, node)) > count_components(hops) + 1) cuts.push_back(node);
        }
        REQUIRE(cut_nodes(graph) == cuts);

        const auto& largest =
            *std::ranges::max_element(hops, {}, [](const auto& row) { return std::ranges::count_if(row, is_near); });
        int diameter = 0;
        for (int pair = 0; pair < count * count; ++pair) {
            if (is_near(largest[pair / count]) && is_near(largest[pair % count]))
                diameter = std::max(diameter, hops[pair / count][pair % count]);
        }
        REQUIRE(hop_diameter(graph).at_least == diameter);
        REQUIRE(hop_diameter(graph).at_most == diameter);
        REQUIRE(hop_diameter(graph, 1).at_least <= diameter);
        REQUIRE(hop_diameter(graph, 1).at_most >= diameter);
    }
}

TEST_CASE("the longest ring and path are measured exactly") {
    Random random(1, 0, Purpose::topology);
    GeneratorSpec spec;
    spec.generator = "ring";
    spec.nodes = max_nodes;
    Topology graph = generate_topology(spec, random);
    CHECK(hop_diameter(graph).at_most == max_nodes / 2);
    graph.links.pop_back();
    CHECK(hop_diameter(graph).at_least == max_nodes - 1);
    CHECK(cut_nodes(graph).size() == max_nodes - 2);
}
