#include "scenarios/topology/connectivity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <span>

#include "scenarios/text/messages.hpp"

namespace understudy::scenarios {
namespace {

constexpr int unreached = -1;

class Neighbours {
public:
    explicit Neighbours(const Topology& topology) : first_(topology.nodes.size() + 1), all_(2 * topology.links.size()) {
        for (const Topology::Link& link : topology.links) {
            ++first_[link.a];
            ++first_[link.b];
        }
        std::partial_sum(first_.begin(), first_.end(), first_.begin());
        for (const Topology::Link& link : topology.links) {
            all_[--first_[link.a]] = link.b;
            all_[--first_[link.b]] = link.a;
        }
    }

    std::span<const int> of(int node) const { return {all_.begin() + first_[node], all_.begin() + first_[node + 1]}; }

    /// Sets the `hops` of the unreached nodes that `start` reaches, and returns them, the nearest first.
    std::vector<int> search(int start, std::vector<int>& hops) const {
        std::vector<int> order{start};
        hops[start] = 0;
        for (std::size_t next = 0; next < order.size(); ++next) {
            const int node = order[next];
            for (const int neighbour : of(node)) {
                if (hops[neighbour] != unreached) continue;
                hops[neighbour] = hops[node] + 1;
                order.push_back(neighbour);
            }
        }
        return order;
    }

private:
    std::vector<int> first_;
    std::vector<int> all_;
};

}  // namespace

std::vector<std::vector<int>> components(const Topology& topology) {
    const Neighbours neighbours(topology);
    std::vector<int> hops(topology.nodes.size(), unreached);
    std::vector<std::vector<int>> found;
    for (int node = 0; node < std::ssize(hops); ++node) {
        if (hops[node] == unreached) found.push_back(neighbours.search(node, hops));
    }
    std::ranges::stable_sort(found, std::greater{}, &std::vector<int>::size);
    return found;
}

// Hopcroft and Tarjan's search, with a stack of its own because a long path would overflow the call stack.
std::vector<int> cut_nodes(const Topology& topology) {
    const Neighbours neighbours(topology);
    const int count = static_cast<int>(topology.nodes.size());
    std::vector<int> depth(count, unreached);
    std::vector<int> low(count);
    std::vector<int> tried(count);
    std::vector<int> pieces(count, 1);  // that the component falls into without the node
    for (int root = 0; root < count; ++root) {
        if (depth[root] != unreached) continue;
        depth[root] = pieces[root] = 0;
        for (std::vector<int> path{root}; !path.empty();) {
            const int node = path.back();
            if (tried[node] < std::ssize(neighbours.of(node))) {
                const int next = neighbours.of(node)[tried[node]++];
                if (depth[next] == unreached) {
                    depth[next] = low[next] = depth[node] + 1;
                    path.push_back(next);
                }
                low[node] = std::min(low[node], depth[next]);
                continue;
            }
            path.pop_back();
            if (path.empty()) break;
            low[path.back()] = std::min(low[path.back()], low[node]);
            pieces[path.back()] += low[node] >= depth[path.back()];
        }
    }
    std::vector<int> cuts;
    for (int node = 0; node < count; ++node) {
        if (pieces[node] > 1) cuts.push_back(node);
    }
    return cuts;
}

std::optional<std::string> disconnected_warning(const Topology& topology) {
    const std::vector<std::vector<int>> parts = components(topology);
    if (parts.size() < 2) return std::nullopt;
    std::vector<std::string> outside;
    for (const std::vector<int>& part : std::span(parts).subspan(1)) {
        for (const int node : part) outside.push_back(topology.nodes[node].id);
    }
    return fmt::format(
        "the network is disconnected, and no chain can cross between its {} components; outside the largest: {}",
        parts.size(), some_of(outside));
}

// Takes and Kosters' method: each search bounds every node's eccentricity, which rules most out as an end of the
// diameter.
DiameterBounds hop_diameter(const Topology& topology, std::int64_t work) {
    if (topology.nodes.empty()) return {};
    const Neighbours neighbours(topology);
    std::vector<int> open = std::move(components(topology).front());
    const int size = static_cast<int>(open.size());
    // The method rules out no node of a ring.
    if (std::ranges::all_of(open, [&](int node) { return neighbours.of(node).size() == 2; }))
        return {size / 2, size / 2};

    std::vector<DiameterBounds> eccentricity(topology.nodes.size(), {0, size});
    const auto at_least = [&](int node) { return eccentricity[node].at_least; };
    const auto at_most = [&](int node) { return eccentricity[node].at_most; };
    std::vector<int> hops;
    int longest = 0;
    for (bool from_centre = true; !open.empty() && work > 0; from_centre = !from_centre) {
        hops.assign(topology.nodes.size(), unreached);
        const int start = from_centre ? std::ranges::min(open, {}, at_least) : std::ranges::max(open, {}, at_most);
        const int reach = hops[neighbours.search(start, hops).back()];
        longest = std::max(longest, reach);
        for (const int node : open) {
            eccentricity[node] = {std::max({at_least(node), hops[node], reach - hops[node]}),
                                  std::min(at_most(node), reach + hops[node])};
        }
        std::erase_if(open, [&](int node) { return at_most(node) <= longest; });
        work -= std::ssize(topology.nodes) + 2 * std::ssize(topology.links);
    }
    return {longest, open.empty() ? longest : at_most(std::ranges::max(open, {}, at_most))};
}

}  // namespace understudy::scenarios
