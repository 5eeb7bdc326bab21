#include "solvers/private/private_backups.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

namespace understudy::solvers {
namespace {

/// One bit for each group of a family. A family on more nodes is planned in parts, whose pools then add up.
using GroupSet = std::uint64_t;
constexpr std::size_t most_groups = 64;

struct Site {
    int host = 0;
    GroupSet serves = 0;
    int count = 0;  ///< backups there
};

/// Deficits summed over the failures of one node, and over those of two.
using Loss = std::pair<long, long>;

struct Family {
    std::span<const FamilyGroup> groups;
    std::vector<Site> pools;

    void add(const Site& site, int count) {
        const auto pool = std::ranges::find(pools, site.host, &Site::host);
        if (pool == pools.end()) {
            pools.push_back({site.host, site.serves, count});
            return;
        }
        pool->count += count;
        if (pool->count == 0) pools.erase(pool);
    }

    /// The backups left to `wanting` when the nodes `down` and `also_down` have failed.
    long supply(GroupSet wanting, int down = -1, int also_down = -1) const {
        long sum = 0;
        for (const Site& pool : pools) {
            if ((pool.serves & wanting) != 0 && pool.host != down && pool.host != also_down) sum += pool.count;
        }
        return sum;
    }

    Loss loss(const Reach& reach, int failures) const {
        Loss loss;
        for (std::size_t first = 0; first < groups.size(); ++first) {
            const GroupSet own = GroupSet{1} << first;
            const long deficit = groups[first].count - supply(own);
            loss.first += std::max(deficit, 0L);
            if (failures == 1) continue;
            // The second node to fail is a host in reach, with or without a pool, or runs another group.
            long bare_hosts = std::ssize(reach.of(groups[first].node));
            for (const Site& pool : pools) {
                if ((pool.serves & own) == 0) continue;
                loss.second += std::max(deficit + pool.count, 0L);
                --bare_hosts;
            }
            loss.second += bare_hosts * std::max(deficit, 0L);
            for (std::size_t second = 0; second < first; ++second) {
                const long left = supply(own | GroupSet{1} << second, groups[first].node, groups[second].node);
                loss.second += std::max(groups[first].count + groups[second].count - left, 0L);
            }
        }
        return loss;
    }
};

class Planner {
public:
    Planner(std::span<const FamilyGroup> groups, std::span<const int> free_slots, const Reach& reach)
        : reach_(reach),
          room_(free_slots.begin(), free_slots.end()),
          tenants_(room_.size()),
          places_(room_.size(), -1) {
        families_.reserve(groups.size());
        while (!groups.empty()) {
            std::size_t length = 1;
            while (length < std::min(groups.size(), most_groups) && groups[length].family == groups[0].family) ++length;
            families_.push_back({groups.first(length), {}});
            groups = groups.subspan(length);
        }
    }

    /// Lowers each family's loss under `failures` as far as room allows, never at the cost of another's.
    void protect(int failures) {
        failures_ = failures;
        // Where room is short, a slot is best spent on a backup that several VNFs share.
        visited_.assign(room_.size(), false);
        for (Family& family : families_) {
            if (failures == 1 && family.groups.size() > 1) serve(family, 2);
        }
        visited_.assign(room_.size(), false);
        for (Family& family : families_) serve(family, 1);
    }

    /// Sorted by host, then family.
    std::vector<Pool> pools() {
        std::vector<Pool> pools;
        pools.reserve(failures_ * families_.size());
        for (int host = 0; host < std::ssize(tenants_); ++host) {
            std::ranges::sort(tenants_[host]);
            for (const Family* tenant : tenants_[host]) {
                const int family = tenant->groups[0].family;
                if (pools.empty() || pools.back().host != host || pools.back().type != family)
                    pools.push_back({host, family, 0});
                pools.back().count += std::ranges::find(tenant->pools, host, &Site::host)->count;
            }
        }
        return pools;
    }

    /// Gives each group its nearest backups, in the order of the families.
    void assign(Plan& plan) const {
        for (const Family& family : families_) {
            for (const FamilyGroup& group : family.groups) {
                int left = group.count;
                std::size_t unseen = family.pools.size();
                for (const Neighbor& host : reach_.of(group.node)) {
                    if (unseen == 0 || group.count == 0) break;
                    const auto pool = std::ranges::find(family.pools, host.node, &Site::host);
                    if (pool == family.pools.end()) continue;
                    --unseen;
                    Assignment link{group.node, group.family, host.node, group.count, host.hops, host.delay};
                    if (failures_ == 2) plan.standbys.push_back(link);
                    link.count = std::min(left, pool->count);
                    if (link.count > 0) plan.assignments.push_back(link);
                    left -= link.count;
                }
                plan.unprotected += left;
            }
        }
    }

private:
    /// A backup of `family` can go from the host of an earlier step to `to`. A first step adds one instead.
    struct Step {
        Family* family = nullptr;
        Site to;
        int earlier = -1;
    };

    Loss loss(const Family& family) const { return family.loss(reach_, failures_); }

    Loss loss_with(Family& family, const Site& site) const {
        family.add(site, 1);
        const Loss result = loss(family);
        family.add(site, -1);
        return result;
    }

    void place(Family& family, const Site& site, int count) {
        const std::size_t pools = family.pools.size();
        family.add(site, count);
        room_[site.host] -= count;
        if (family.pools.size() > pools) tenants_[site.host].push_back(&family);
        if (family.pools.size() < pools) std::erase(tenants_[site.host], &family);
    }

    /// Calls `visit` for the hosts in reach of any of the groups, nearest first, until it returns true.
    template <class Visit>
    void visit_sites(const Family& family, Visit visit) {
        if (family.groups.size() == 1) {
            for (const Neighbor& host : reach_.of(family.groups[0].node)) {
                if (visit(Site{host.node, 1})) return;
            }
            return;
        }
        sites_.clear();
        for (std::size_t group = 0; group < family.groups.size(); ++group) {
            for (const Neighbor& host : reach_.of(family.groups[group].node)) {
                if (places_[host.node] < 0) {
                    places_[host.node] = static_cast<int>(sites_.size());
                    sites_.emplace_back(0, Site{host.node});
                }
                sites_[places_[host.node]].first += host.hops;
                sites_[places_[host.node]].second.serves |= GroupSet{1} << group;
            }
        }
        for (auto& [hops, site] : sites_) {
            places_[site.host] = -1;
            hops /= std::popcount(site.serves);
        }
        std::ranges::sort(sites_, {}, [](const auto& entry) { return std::pair(entry.first, entry.second.host); });
        for (const auto& entry : sites_) {
            if (visit(entry.second)) return;
        }
    }

    /// Adds backups that each bring the loss of one failure down by `least_gain`, or that of two at all.
    void serve(Family& family, int least_gain) {
        for (Loss now = loss(family); now != Loss(); now = loss(family)) {
            const Loss enough(now.first - (least_gain - 1), now.second);
            std::pair<Loss, Site> best(enough, {});
            visit_sites(family, [&](const Site& site) {
                if (room_[site.host] <= 0) return false;
                if (const Loss then = loss_with(family, site); then < best.first) best = {then, site};
                return best.first == Loss();
            });
            if (best.first < enough) {
                place(family, best.second, 1);
            } else if (!make_room(family, enough)) {
                break;
            }
        }
        if (family.pools.size() > 1) drop_spare_backups(family);
    }

    void drop_spare_backups(Family& family) {
        const Loss before = loss(family);
        for (const Site& pool : std::vector(family.pools)) {
            for (int left = pool.count; left > 0; --left) {
                family.add(pool, -1);
                const bool spare = loss(family) <= before;
                family.add(pool, 1);
                if (!spare) break;
                place(family, pool, -1);
                visited_.assign(room_.size(), false);
            }
        }
    }

    /// Searches for an augmenting path: other families' backups that can each move on, the last to a free slot.
    /// The hosts of a search that fails stay marked, since no later path can lead out of them either.
    bool make_room(Family& family, const Loss& enough) {
        steps_.clear();
        visit_sites(family, [&](const Site& site) {
            if (!visited_[site.host] && loss_with(family, site) < enough) reach_by({&family, site});
            return false;
        });
        for (int next = 0; next < std::ssize(steps_); ++next) {
            for (Family* tenant : tenants_[steps_[next].to.host]) {
                if (!moves_already(tenant, next) && find_moves(*tenant, next)) {
                    follow_path();
                    return true;
                }
            }
        }
        return false;
    }

    void reach_by(const Step& step) {
        visited_[step.to.host] = true;
        steps_.push_back(step);
    }

    /// Two moves of one family could be harmless apart and not together.
    bool moves_already(const Family* family, int step) const {
        while (step >= 0 && steps_[step].family != family) step = steps_[step].earlier;
        return step >= 0;
    }

    Site source_of(const Family& family, int step) const {
        return *std::ranges::find(family.pools, steps_[step].to.host, &Site::host);
    }

    /// True if the last step that it added ends at a free slot.
    bool find_moves(Family& tenant, int step) {
        const Loss before = loss(tenant);
        const Site source = source_of(tenant, step);
        bool found = false;
        tenant.add(source, -1);
        visit_sites(tenant, [&](const Site& site) {
            if (visited_[site.host] || loss_with(tenant, site) > before) return false;
            reach_by({&tenant, site, step});
            return found = room_[site.host] > 0;
        });
        tenant.add(source, 1);
        return found;
    }

    void follow_path() {
        for (int index = static_cast<int>(steps_.size()) - 1; index >= 0; index = steps_[index].earlier) {
            const Step& step = steps_[index];
            if (step.earlier >= 0) place(*step.family, source_of(*step.family, step.earlier), -1);
            place(*step.family, step.to, 1);
        }
        for (const Step& step : steps_) visited_[step.to.host] = false;
    }

    const Reach& reach_;
    int failures_ = 1;
    std::vector<Family> families_;
    std::vector<int> room_;
    std::vector<std::vector<Family*>> tenants_;  ///< by host
    std::vector<bool> visited_;
    std::vector<Step> steps_;
    std::vector<int> places_;  ///< by host: where it is in `sites_` while they are gathered
    std::vector<std::pair<double, Site>> sites_;
};

/// A counting sort, which keeps each node's links in their order.
void sort_by_node(std::vector<Assignment>& links, int node_count) {
    std::vector<int> starts(node_count + 1);
    for (const Assignment& link : links) ++starts[link.node + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Assignment> sorted(links.size());
    for (const Assignment& link : links) sorted[starts[link.node]++] = link;
    links = std::move(sorted);
}

}  // namespace

Plan plan_private_backups(std::span<const FamilyGroup> groups, std::span<const int> free_slots, const Reach& reach,
                          int tolerate) {
    Planner planner(groups, free_slots, reach);
    for (int failures = 1; failures <= tolerate; ++failures) planner.protect(failures);
    Plan plan;
    plan.pools = planner.pools();
    for (const Pool& pool : plan.pools) plan.backups += pool.count;
    plan.assignments.reserve(groups.size());
    planner.assign(plan);
    sort_by_node(plan.assignments, reach.node_count());
    sort_by_node(plan.standbys, reach.node_count());
    return plan;
}

}  // namespace understudy::solvers
