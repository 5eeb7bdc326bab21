#include "solvers/contract/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <limits>
#include <map>
#include <numeric>
#include <stdexcept>

namespace understudy::solvers {
namespace {

void count_pools(const Instance& instance, Plan& plan) {
    const Tariff tariff(instance);
    plan.backups = 0;
    plan.cost = 0;
    for (const auto& [host, type, count] : plan.pools) {
        plan.backups += count;
        plan.cost += tariff.of(count * instance.size(type), instance.running_slots(host, type));
    }
}

}  // namespace

std::string_view status_name(Status status) {
    switch (status) {
        case Status::optimal: return "optimal";
        case Status::feasible: return "feasible";
        case Status::infeasible: return "infeasible";
        case Status::unknown: break;
    }
    return "unknown";
}

int total_vnfs(const Instance& instance) {
    constexpr int most = std::numeric_limits<int>::max();
    const auto total = std::accumulate(instance.vnf_counts.begin(), instance.vnf_counts.end(), std::int64_t{0});
    if (total > most)
        throw std::length_error(fmt::format("{} VNFs are more than the {} a plan can count", total, most));
    return static_cast<int>(total);
}

std::int64_t total_vnf_slots(const Instance& instance) {
    std::int64_t slots = 0;
    for (int node = 0; node < instance.node_count(); ++node) slots += instance.slots[node] - instance.free_slots(node);
    return slots;
}

double stated_cost(const Instance& instance, std::span<const Pool> pools) {
    std::map<std::pair<int, int>, double> slots;
    for (const auto& [host, type, count] : pools) slots[{host, type}] += 1.0 * count * instance.size(type);
    double kept = 0;
    double started = 0;
    for (const auto& [pool, taken] : slots) {
        kept += taken;
        started += std::max(taken - instance.running_slots(pool.first, pool.second), 0.0);
    }
    return kept + instance.start_cost * started;
}

std::vector<Pool> running_pools(const Instance& instance) {
    std::vector<Pool> pools;
    for (int pool = 0; pool < std::ssize(instance.running); ++pool) {
        if (instance.running[pool] == 0) continue;
        pools.push_back({pool / instance.type_count, pool % instance.type_count, instance.running[pool]});
    }
    return pools;
}

void finish_plan(const Instance& instance, Plan& plan) {
    std::ranges::sort(plan.pools, {}, [](const Pool& pool) { return std::pair(pool.host, pool.type); });
    const auto group = [](const Assignment& assignment) { return std::pair(assignment.node, assignment.type); };
    if (!std::ranges::is_sorted(plan.assignments, {}, group)) std::ranges::stable_sort(plan.assignments, {}, group);
    plan.unprotected = total_vnfs(instance);
    for (const Assignment& assignment : plan.assignments) plan.unprotected -= assignment.count;
    count_pools(instance, plan);
}

Plan plan_from_pools(const Instance& instance, const Reach& reach, std::span<const int> pool_sizes) {
    const int types = instance.type_count;
    Plan plan;
    plan.unprotected = total_vnfs(instance);
    plan.assignments.reserve(pool_sizes.size() - std::ranges::count(instance.vnf_counts, 0));
    std::vector<int> used(pool_sizes.size());
    int pool_count = 0;
    for (int node = 0; node < instance.node_count(); ++node) {
        for (int type = 0; type < types; ++type) {
            const int count = instance.vnfs(node, type);
            if (count == 0) continue;
            for (const Neighbor& host : reach.of(node)) {
                const int pool = host.node * types + type;
                if (pool_sizes[pool] < count) continue;
                pool_count += used[pool] == 0 ? 1 : 0;
                used[pool] = std::max(used[pool], count);
                plan.assignments.push_back({node, type, host.node, count, host.hops, host.delay});
                plan.unprotected -= count;
                break;
            }
        }
    }
    plan.pools.reserve(pool_count);
    for (int pool = 0; pool < std::ssize(used); ++pool) {
        if (used[pool] == 0) continue;
        plan.pools.push_back({pool / types, pool % types, used[pool]});
    }
    count_pools(instance, plan);
    return plan;
}

SyncCost sync_cost(const Plan& plan) {
    SyncCost cost;
    for (const Assignment& own : plan.assignments) {
        cost.protected_vnfs += own.count;
        cost.hops += long{own.count} * own.hops;
        cost.delay_s += own.count * std::chrono::duration<double>(own.delay).count();
    }
    for (const Assignment& link : plan.standbys.empty() ? plan.assignments : plan.standbys) {
        cost.links += link.count;
        cost.link_hops += long{link.count} * link.hops;
    }
    cost.extra_links = cost.links - cost.protected_vnfs;
    return cost;
}

long nearest_sync_hops(const Instance& instance, const Reach& reach, const Plan& plan) {
    const int types = instance.type_count;
    std::vector<int> sizes(instance.vnf_counts.size());
    for (const Pool& pool : plan.pools) sizes[pool.host * types + pool.type] = pool.count;
    long hops = 0;
    for (auto next = plan.assignments.begin(); next != plan.assignments.end();) {
        const Assignment& first = *next;
        int left = 0;
        for (; next != plan.assignments.end() && next->node == first.node && next->type == first.type; ++next) {
            left += next->count;
        }
        // A group that the plan keeps together stays together.
        const int adequate = left == first.count ? left : 1;
        for (const Neighbor& host : reach.of(first.node)) {
            const int size = sizes[host.node * types + first.type];
            if (size < adequate) continue;
            hops += long{std::min(size, left)} * host.hops;
            left -= std::min(size, left);
            if (left == 0) break;
        }
    }
    return hops;
}

}  // namespace understudy::solvers
