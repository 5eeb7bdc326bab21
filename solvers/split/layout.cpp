#include "solvers/split/layout.hpp"

#include <cmath>
#include <span>

namespace understudy::solvers::split {

Layout::Layout(const Instance& instance, const Reach& reach)
    : instance_(&instance),
      reach_(&reach),
      types_(instance.type_count),
      largest_groups_(types_),
      free_in_reach_(instance.node_count()),
      sizes_(instance.vnf_counts.size()),
      supplies_(sizes_.size()),
      room_(instance.node_count()),
      marks_(instance.node_count()),
      counted_twice_(instance.node_count()),
      rivals_(instance.node_count() + 1) {
    for (int node = 0; node < instance.node_count(); ++node) {
        const int free = instance.free_slots(node);
        room_[node] = free;
        for (const Neighbor& near : reach.of(node)) free_in_reach_[near.node] += free;
        for (int type = 0; type < types_; ++type) {
            largest_groups_[type] = std::max(largest_groups_[type], instance.vnfs(node, type));
        }
    }
}

void Layout::resize(int host, int type, double size) {
    // Sums of multiples of a power of two are exact, so no error is left once the sizes are whole again.
    constexpr double grain = 0x1p-20;
    const double change = std::round(size / grain) * grain - this->size(host, type);
    if (change == 0) return;
    sizes_[index(host, type)] += change;
    room_[host] -= change;
    backups_ += change;
    for (const Neighbor& near : reach_->of(host)) supplies_[index(near.node, type)] += change;
    steps_ += 10 + 2 * std::ssize(reach_->of(host));
}

void Layout::find_pairs(int node, int type) const {
    unmet_pairs_.clear();
    const double spare = supply(node, type) - instance_->vnfs(node, type);
    double largest_pool = 0;
    for (const Neighbor& host : reach_->of(node)) {
        const double pool = size(host.node, type);
        largest_pool = std::max(largest_pool, pool);
        if (pool > 0 && pool - spare > tolerance) unmet_pairs_.emplace_back(Need{type, node, host.node}, pool - spare);
    }
    steps_ += 3 * std::ssize(reach_->of(node));
    if (spare - largest_pool >= largest_groups_[type]) return;

    // The two supplies overstate what a pair has by the pools they share, and by the pools on the two nodes.
    int rival_count = 0;
    for (const Neighbor& host : reach_->of(node)) {
        const double pool = size(host.node, type);
        if (pool == 0) continue;
        for (const Neighbor& rival : reach_->of(host.node)) {
            rivals_[rival_count] = rival.node;  // kept only if it is new, without a branch to mispredict
            rival_count += counted_twice_[rival.node] > 0 ? 0 : 1;
            counted_twice_[rival.node] += pool;
        }
        steps_ += 3 * std::ssize(reach_->of(host.node));
    }
    for (const Neighbor& host : reach_->of(node)) {
        if (counted_twice_[host.node] > 0) counted_twice_[host.node] += size(host.node, type) + size(node, type);
    }
    for (const int rival : std::span(rivals_).first(rival_count)) {
        const int vnfs = instance_->vnfs(rival, type);
        const double deficit = vnfs - supply(rival, type) - spare + std::exchange(counted_twice_[rival], 0);
        if (rival != node && vnfs > 0 && deficit > tolerance)
            unmet_pairs_.emplace_back(Need{type, node, rival, true}, deficit);
    }
    steps_ += 6 * rival_count + 10 * std::ssize(unmet_pairs_);
}

}  // namespace understudy::solvers::split
