#include "solvers/reach.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <queue>
#include <tuple>

namespace understudy::solvers {

Reach::Reach(int node_count, std::span<const Link> links, const ReachLimit& limit) {
    std::vector<std::vector<Neighbor>> adjacent(node_count);
    for (const Link& link : links) {
        adjacent[link.a].push_back({link.b, 1, link.delay});
        adjacent[link.b].push_back({link.a, 1, link.delay});
    }
    // The bounded distance, the other one, and the node.
    using Label = std::tuple<std::int64_t, std::int64_t, int>;
    const bool by_delay = limit.max_delay.has_value();
    const std::int64_t bound = by_delay ? limit.max_delay->count() : limit.max_hops;
    std::priority_queue<Label, std::vector<Label>, std::greater<>> open;
    std::vector<int> settled_from(node_count, -1);
    for (int source = 0; source < node_count; ++source) {
        for (open.emplace(0, 0, source); !open.empty();) {
            const auto [first, second, node] = open.top();
            open.pop();
            if (settled_from[node] == source) continue;
            settled_from[node] = source;
            const int hops = static_cast<int>(by_delay ? second : first);
            if (node != source) neighbors_.push_back({node, hops, Delay(by_delay ? first : second)});
            for (const Neighbor& next : adjacent[node]) {
                const std::int64_t distance = first + (by_delay ? next.delay.count() : 1);
                if (distance > bound || settled_from[next.node] == source) continue;
                open.emplace(distance, second + (by_delay ? 1 : next.delay.count()), next.node);
            }
        }
        starts_.push_back(static_cast<int>(neighbors_.size()));
    }
}

const Neighbor* Reach::find(int node, int host) const {
    const std::span<const Neighbor> near = of(node);
    const auto found = std::ranges::find(near, host, &Neighbor::node);
    return found == near.end() ? nullptr : &*found;
}

}  // namespace understudy::solvers
