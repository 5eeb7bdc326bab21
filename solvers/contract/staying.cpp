#include "solvers/contract/staying.hpp"

#include <algorithm>

namespace understudy::solvers {
namespace {

int pool_size(const Plan& plan, int host, int type) {
    const auto pool = std::ranges::lower_bound(plan.pools, std::pair(host, type), {},
                                               [](const Pool& other) { return std::pair(other.host, other.type); });
    return pool != plan.pools.end() && pool->host == host && pool->type == type ? pool->count : 0;
}

Assignment assign_whole(const Assignment& planned, std::span<const Assignment> had, const Reach& reach,
                        const Plan& plan) {
    for (const Assignment& old : had) {
        if (old.host == planned.host) break;
        const Neighbor* host = reach.find(old.node, old.host);
        if (host == nullptr || pool_size(plan, old.host, old.type) < planned.count) continue;
        return {old.node, old.type, old.host, planned.count, host->hops, host->delay};
    }
    return planned;
}

/// Those that can stay do, and the others take the nearest backups that are left.
void assign_split(const Assignment& group, std::span<const Assignment> had, const Reach& reach, const Plan& plan,
                  std::vector<Assignment>& assignments) {
    const auto staying_on = [&](int host, int left) {
        const auto old = std::ranges::find(had, host, &Assignment::host);
        return old == had.end() ? 0 : std::min({old->count, pool_size(plan, host, group.type), left});
    };
    int may_stay = group.count;
    int moving = group.count;
    for (const Neighbor& host : reach.of(group.node)) moving -= staying_on(host.node, moving);
    for (const Neighbor& host : reach.of(group.node)) {
        const int staying = staying_on(host.node, may_stay);
        const int joining = moving > 0 ? std::min(moving, pool_size(plan, host.node, group.type) - staying) : 0;
        may_stay -= staying;
        moving -= joining;
        if (staying + joining == 0) continue;
        assignments.push_back({group.node, group.type, host.node, staying + joining, host.hops, host.delay});
    }
}

}  // namespace

void keep_assignments(std::span<const Assignment> had, const Reach& reach, bool may_split, Plan& plan) {
    const auto group_of = [](const Assignment& assignment) { return std::pair(assignment.node, assignment.type); };
    std::vector<Assignment> assignments;
    assignments.reserve(plan.assignments.size());
    auto first_old = had.begin();
    for (auto next = plan.assignments.begin(); next != plan.assignments.end();) {
        Assignment group = *next;
        for (++next; next != plan.assignments.end() && group_of(*next) == group_of(group); ++next)
            group.count += next->count;
        while (first_old != had.end() && group_of(*first_old) < group_of(group)) ++first_old;
        auto end_old = first_old;
        while (end_old != had.end() && group_of(*end_old) == group_of(group)) ++end_old;
        if (may_split) {
            assign_split(group, {first_old, end_old}, reach, plan, assignments);
        } else {
            assignments.push_back(assign_whole(group, {first_old, end_old}, reach, plan));
        }
    }
    plan.assignments = std::move(assignments);
}

}  // namespace understudy::solvers
