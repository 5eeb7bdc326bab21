#include "sim/paths/path_table.hpp"

#include <functional>
#include <limits>
#include <queue>
#include <tuple>

namespace understudy::sim {

PathTable::PathTable(const NetworkState& state, Metric metric) : state_(state), trees_(state.node_count()) {
    for (const scenarios::Network::Link& link : state.network().links) {
        const auto delay = static_cast<double>(link.delay.count());
        weights_.push_back(metric == Metric::price ? link.price : metric == Metric::hops ? 1 : delay);
        tie_weights_.push_back(metric == Metric::delay ? 1 : delay);
    }
}

PathTable::Tree PathTable::tree_without(int root, int link, int node) const {
    const int count = state_.node_count();
    Tree tree{std::vector<double>(count, std::numeric_limits<double>::infinity()), std::vector<int>(count, -1)};
    std::vector<double> ties(count);
    using Label = std::tuple<double, double, int>;
    std::priority_queue<Label, std::vector<Label>, std::greater<>> open;
    tree.distance[root] = 0;
    for (open.emplace(0, 0, root); !open.empty();) {
        const auto [distance, tie, near] = open.top();
        open.pop();
        if (distance > tree.distance[near] || tie > ties[near]) continue;
        for (const NetworkState::Arc& arc : state_.arcs(near)) {
            const std::pair through{distance + weights_[arc.link], tie + tie_weights_[arc.link]};
            if (arc.link == link || arc.node == node || through >= std::pair{tree.distance[arc.node], ties[arc.node]})
                continue;
            std::tie(tree.distance[arc.node], ties[arc.node]) = through;
            tree.toward[arc.node] = arc.link;
            open.emplace(through.first, through.second, arc.node);
        }
    }
    return tree;
}

void PathTable::fill(int root) {
    trees_[root] = tree_without(root, -1, -1);
    ++filled_;
}

void PathTable::trim() {
    constexpr std::int64_t most_entries = 16'000'000;  // 192 MB: every tree of 4,000 nodes
    if (filled_ * state_.node_count() <= most_entries) return;
    trees_ = std::vector<Tree>(trees_.size());  // assigning empty trees would keep their capacity
    filled_ = 0;
}

}  // namespace understudy::sim
