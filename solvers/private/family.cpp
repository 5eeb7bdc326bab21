#include "solvers/private/family.hpp"

#include <algorithm>

namespace understudy::solvers::private_backups {
namespace {

/// The backups left to `wanting` when the nodes `down` and `also_down` have failed.
long supply(const Family& family, GroupSet wanting, int down = -1, int also_down = -1) {
    long sum = 0;
    for (const Site& pool : family.pools) {
        if ((pool.serves & wanting) != 0 && pool.host != down && pool.host != also_down) sum += pool.count;
    }
    return sum;
}

}  // namespace

void Family::add(const Site& site, int count) {
    const auto pool = std::ranges::find(pools, site.host, &Site::host);
    if (pool == pools.end()) {
        pools.push_back({site.host, site.serves, count, site.staying});
        return;
    }
    pool->count += count;
    if (pool->count == 0) pools.erase(pool);
}

LossCounter::LossCounter(const Reach& reach, std::span<const std::vector<int>> racks) : reach_(reach) {
    if (!racks.empty()) racks_of_.resize(reach.node_count());
    for (int rack = 0; rack < std::ssize(racks); ++rack) {
        for (const int node : racks[rack]) racks_of_[node].push_back(rack);
    }
}

bool LossCounter::is_in(int node, int rack) const { return std::ranges::binary_search(racks_of_[node], rack); }

Loss LossCounter::count(const Family& family, Tolerance tolerate) {
    Loss loss;
    for (std::size_t first = 0; first < family.groups.size(); ++first) {
        const long deficit = family.groups[first].count - supply(family, GroupSet{1} << first);
        loss.first += std::max(deficit, 0L);
        if (tolerate == Tolerance::two) loss.second += lost_to_pairs(family, first, deficit);
        if (tolerate != Tolerance::groups || racks_of_.empty()) continue;
        for (const int rack : racks_of_[family.groups[first].node]) loss.second += lost_to_rack(family, first, rack);
    }
    return loss;
}

/// The second node to fail is a host in reach, with or without a pool, or runs an earlier group.
long LossCounter::lost_to_pairs(const Family& family, std::size_t first, long deficit) const {
    const std::span<const FamilyGroup> groups = family.groups;
    const GroupSet own = GroupSet{1} << first;
    long lost = 0;
    long bare_hosts = std::ssize(reach_.of(groups[first].node));
    for (const Site& pool : family.pools) {
        if ((pool.serves & own) == 0) continue;
        lost += std::max(deficit + pool.count, 0L);
        --bare_hosts;
    }
    lost += bare_hosts * std::max(deficit, 0L);
    for (std::size_t second = 0; second < first; ++second) {
        const long left = supply(family, own | GroupSet{1} << second, groups[first].node, groups[second].node);
        lost += std::max(groups[first].count + groups[second].count - left, 0L);
    }
    return lost;
}

/// Each rack is counted under the first group that it holds.
long LossCounter::lost_to_rack(const Family& family, std::size_t first, int rack) {
    const auto is_hit = [&](const FamilyGroup& group) { return is_in(group.node, rack); };
    if (std::ranges::any_of(family.groups.first(first), is_hit)) return 0;
    transport_.clear();
    for (const Site& pool : family.pools) transport_.add_pool(is_in(pool.host, rack) ? 0 : pool.count);
    for (std::size_t group = first; group < family.groups.size(); ++group) {
        if (!is_hit(family.groups[group])) continue;
        transport_.add_node(family.groups[group].count);
        for (int pool = 0; pool < std::ssize(family.pools); ++pool) {
            if ((family.pools[pool].serves >> group & 1) != 0) transport_.allow(pool);
        }
    }
    return static_cast<long>(transport_.shortfall());
}

}  // namespace understudy::solvers::private_backups
