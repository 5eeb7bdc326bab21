#include "scenarios/topology/generators.hpp"

#include <cmath>
#include <map>
#include <set>

#include "scenarios/text/input_error.hpp"
#include "scenarios/topology/connectivity.hpp"
#include "tests/support/catch.hpp"

using namespace understudy::scenarios;

namespace {

Topology generate(const GeneratorSpec& spec, std::uint64_t replication = 0) {
    Random random(1, replication, Purpose::topology);
    return generate_topology(spec, random);
}

std::set<std::pair<int, int>> pairs_of(const Topology& topology) {
    std::set<std::pair<int, int>> pairs;
    for (const Topology::Link& link : topology.links) {
        if (link.a != link.b) pairs.insert(std::minmax(link.a, link.b));
    }
    return pairs;
}

}  // namespace

TEST_CASE("every generator gives a connected simple graph") {
    for (const std::string& name : generator_names()) {
        for (int nodes = 1; nodes <= 30; ++nodes) {
            const Topology graph = generate({name, nodes, {}, 0.1, 0.3, 2 + nodes % 3 * 2}, nodes);
            REQUIRE(components(graph).size() == 1);
            REQUIRE(pairs_of(graph).size() == graph.links.size());
            REQUIRE(graph.nodes.back().id == "n" + std::to_string(graph.nodes.size() - 1));
        }
    }
    CHECK(generate({}).links.size() == 55);
    CHECK(generate({"random", 24, 276}).links.size() == 276);
    CHECK(generate({"complete", 6, {}}).links.size() == 15);
    CHECK(generate({"ring", 6, {}}).links.size() == 6);
}

TEST_CASE("random trees are uniform over Cayley's 16 trees on four nodes") {
    std::map<std::set<std::pair<int, int>>, int> counts;
    for (int draw = 0; draw < 8000; ++draw) ++counts[pairs_of(generate({"random", 4, 3}, draw))];
    REQUIRE(counts.size() == 16);
    for (const auto& [tree, count] : counts) CHECK(std::abs(count - 500) < 4 * std::sqrt(500));
}

TEST_CASE("Waxman links are as many as their chances add up to") {
    const Topology graph = generate({"waxman", 200, {}, 0.2, 0.6});
    std::vector<double> distances;
    for (std::size_t a = 0; a < graph.nodes.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            distances.push_back(std::hypot(graph.nodes[a].position->x - graph.nodes[b].position->x,
                                           graph.nodes[a].position->y - graph.nodes[b].position->y));
        }
    }
    const double longest = *std::ranges::max_element(distances);
    double expected = 0;
    for (const double distance : distances) expected += 0.6 * std::exp(-distance / (0.2 * longest));
    CHECK(std::abs(static_cast<double>(graph.links.size()) - expected) < 4 * std::sqrt(expected));
    CHECK_FALSE(graph.geographic);
}

TEST_CASE("a fat tree has k-port switches and k^3/4 servers") {
    const Topology tree = generate({"fat-tree", 0, {}, 0, 0, 6});
    std::vector<int> degree(tree.nodes.size());
    for (const Topology::Link& link : tree.links) {
        ++degree[link.a];
        ++degree[link.b];
    }
    REQUIRE(tree.nodes.size() == 54 + 45);
    for (int node = 0; node < 99; ++node) {
        CHECK(degree[node] == (node < 54 ? 1 : 6));
        CHECK(tree.nodes[node].slots == (node < 54 ? std::nullopt : std::optional(0)));
    }
    CHECK(hop_diameter(tree).at_least == 6);
}

TEST_CASE("impossible graphs are refused") {
    CHECK_THROWS_WITH(generate({"random", 24, 22}), mentions("from 23 to 276"));
    CHECK_THROWS_WITH(generate({"random", 24, 277}), mentions("from 23 to 276"));
    CHECK_THROWS_WITH(generate({"complete", 100'000, {}}), mentions("limit"));
    CHECK_THROWS_WITH(generate({"waxman", 10'001, {}}), mentions("limit"));
    CHECK_THROWS_WITH(generate({"waxmann", 5, {}}), mentions("did you mean 'waxman'"));
    CHECK_THROWS_AS(generate({"ring", 0, {}}), ValueError);
    CHECK_THROWS_AS(generate({"waxman", 5, {}, 0}), ValueError);
    CHECK_THROWS_AS(generate({"fat-tree", 5, {}, 0, 0, 3}), ValueError);
}
