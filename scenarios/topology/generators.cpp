#include "scenarios/topology/generators.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <limits>
#include <unordered_set>

#include "scenarios/text/input_error.hpp"
#include "scenarios/text/limits.hpp"
#include "scenarios/text/messages.hpp"

namespace understudy::scenarios {
namespace {

std::int64_t pairs_of(std::int64_t nodes) { return nodes * (nodes - 1) / 2; }

Topology unlinked(std::int64_t nodes, int most = max_nodes) {
    if (nodes < 1 || nodes > most)
        throw ValueError(fmt::format("{} nodes are not possible; the limits are 1 and {}", nodes, most));
    Topology topology;
    topology.nodes.resize(nodes);
    for (int node = 0; node < nodes; ++node) topology.nodes[node].id = fmt::format("n{}", node);
    return topology;
}

void check_link_count(std::int64_t links) {
    if (links > max_links)
        throw ValueError(fmt::format("the network would have more than the limit of {} links", max_links));
}

void add_link(Topology& topology, int a, int b) {
    check_link_count(std::ssize(topology.links) + 1);
    Topology::Link& link = topology.links.emplace_back();
    link.a = std::min(a, b);
    link.b = std::max(a, b);
}

/// A uniform spanning tree (the Aldous-Broder walk), and then uniform further links.
Topology random_graph(const GeneratorSpec& spec, Random& random) {
    Topology topology = unlinked(spec.nodes);
    const std::int64_t pairs = pairs_of(spec.nodes);
    const std::int64_t links = spec.links.value_or(default_link_count(spec.nodes));
    if (links < spec.nodes - 1 || links > pairs) {
        throw ValueError(fmt::format("a connected network of {} nodes has from {} to {} links, not {}", spec.nodes,
                                     spec.nodes - 1, pairs, links));
    }
    check_link_count(links);
    std::unordered_set<std::int64_t> linked;
    const auto link_once = [&](int a, int b) {
        if (a != b && linked.insert(std::int64_t{std::min(a, b)} * spec.nodes + std::max(a, b)).second)
            add_link(topology, a, b);
    };
    std::vector<bool> visited(spec.nodes);
    for (int at = random.below(spec.nodes); std::ssize(topology.links) < spec.nodes - 1;) {
        visited[at] = true;
        const int next = random.below(spec.nodes);
        if (!visited[next]) link_once(at, next);
        at = next;
    }
    while (std::ssize(topology.links) < links) {
        const int a = random.below(spec.nodes);
        link_once(a, random.below(spec.nodes));
    }
    return topology;
}

Topology complete_graph(const GeneratorSpec& spec, Random& /*random*/) {
    Topology topology = unlinked(spec.nodes);
    check_link_count(pairs_of(spec.nodes));
    for (int a = 0; a < spec.nodes; ++a) {
        for (int b = a + 1; b < spec.nodes; ++b) add_link(topology, a, b);
    }
    return topology;
}

Topology ring(const GeneratorSpec& spec, Random& /*random*/) {
    Topology topology = unlinked(spec.nodes);
    for (int node = 1; node < spec.nodes; ++node) add_link(topology, node - 1, node);
    if (spec.nodes > 2) add_link(topology, spec.nodes - 1, 0);
    return topology;
}

double squared_distance(const Topology::Position& from, const Topology::Position& to) {
    return (from.x - to.x) * (from.x - to.x) + (from.y - to.y) * (from.y - to.y);
}

/// Adds the shortest links that connect the graph: Prim's algorithm, with its present links free.
void join_components(Topology& topology, const std::vector<Topology::Position>& positions) {
    const int nodes = static_cast<int>(positions.size());
    boost::disjoint_sets_with_storage<> sets(nodes);
    for (const Topology::Link& link : topology.links) sets.union_set(link.a, link.b);
    struct Outsider {
        int node;
        int component;
        int nearest = 0;
        double cost = std::numeric_limits<double>::infinity();
    };
    std::vector<Outsider> outside;
    outside.reserve(nodes);
    for (int node = 0; node < nodes; ++node) outside.push_back({node, sets.find_set(node)});
    while (!outside.empty()) {
        const auto next = std::ranges::min_element(outside, {}, &Outsider::cost);
        const Outsider joined = *next;
        *next = outside.back();
        outside.pop_back();
        if (sets.find_set(joined.nearest) != joined.component) add_link(topology, joined.nearest, joined.node);
        for (Outsider& other : outside) {
            const double cost = other.component == joined.component
                                    ? -1
                                    : squared_distance(positions[joined.node], positions[other.node]);
            if (cost < other.cost) other = {other.node, other.component, joined.node, cost};
        }
    }
}

/// Waxman's model on the unit square.
Topology waxman(const GeneratorSpec& spec, Random& random) {
    if (!(spec.alpha > 0) || !(spec.beta > 0 && spec.beta <= 1)) {
        throw ValueError("waxman needs an alpha above 0, and a beta above 0 and at most 1");
    }
    Topology topology = unlinked(spec.nodes, max_waxman_nodes);
    std::vector<Topology::Position> positions;
    double farthest = 0;
    for (Topology::Node& node : topology.nodes) {
        node.position = {random.unit(), random.unit()};
        for (const auto& other : positions) farthest = std::max(farthest, squared_distance(*node.position, other));
        positions.push_back(*node.position);
    }
    const double scale = spec.alpha * std::sqrt(farthest);
    for (int a = 0; a < spec.nodes; ++a) {
        for (int b = a + 1; b < spec.nodes; ++b) {
            const double draw = random.unit() / spec.beta;
            if (draw < 1 && draw < std::exp(-std::sqrt(squared_distance(positions[a], positions[b])) / scale)) {
                add_link(topology, a, b);
            }
        }
    }
    join_components(topology, positions);
    return topology;
}

/// The k-ary fat tree of Al-Fares, Loukissas and Vahdat: servers, then edge, aggregation and core switches.
Topology fat_tree(const GeneratorSpec& spec, Random& /*random*/) {
    constexpr int most_pods = 72;
    static_assert(most_pods * most_pods * (most_pods + 5) / 4 <= max_nodes);
    if (spec.pods < 2 || spec.pods > most_pods || spec.pods % 2 != 0) {
        throw ValueError(
            fmt::format("a fat tree has an even number of pods from 2 to {}, not {}", most_pods, spec.pods));
    }
    const int half = spec.pods / 2;
    const int layer = spec.pods * half;
    const int first_edge = layer * half;
    const int first_aggregation = first_edge + layer;
    const int first_core = first_aggregation + layer;
    Topology topology = unlinked(first_core + half * half);
    for (int node = first_edge; node < std::ssize(topology.nodes); ++node) topology.nodes[node].slots = 0;
    for (int index = 0; index < layer; ++index) {
        for (int port = 0; port < half; ++port) {
            add_link(topology, first_edge + index, index * half + port);
            add_link(topology, first_edge + index, first_aggregation + index / half * half + port);
            add_link(topology, first_aggregation + index, first_core + index % half * half + port);
        }
    }
    return topology;
}

struct Generator {
    std::string_view name;
    Topology (*generate)(const GeneratorSpec&, Random&);
};

constexpr std::array generators{Generator{"random", random_graph}, Generator{"complete", complete_graph},
                                Generator{"ring", ring}, Generator{"waxman", waxman}, Generator{"fat-tree", fat_tree}};

}  // namespace

int default_link_count(int nodes) { return static_cast<int>(std::min<std::int64_t>(pairs_of(nodes), nodes * 55 / 24)); }

std::vector<std::string> generator_names() {
    std::vector<std::string> names(generators.size());
    std::ranges::transform(generators, names.begin(), &Generator::name);
    return names;
}

Topology generate_topology(const GeneratorSpec& spec, Random& random) {
    const auto generator = std::ranges::find(generators, spec.generator, &Generator::name);
    if (generator == generators.end()) {
        throw ValueError(fmt::format("unknown generator {}; {}", in_quotes(spec.generator),
                                     suggest(spec.generator, generator_names())));
    }
    return generator->generate(spec, random);
}

}  // namespace understudy::scenarios
