#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "solvers/contract/budget.hpp"
#include "solvers/contract/sizing.hpp"
#include "solvers/exact/groups.hpp"

namespace understudy::solvers {

/// What one type may do on one host.
struct HostTerms {
    int reserved = 0;  ///< the pool is at least this large
    int room = 0;      ///< and at most this large
    int spare = 0;     ///< slots that other types leave free at present; only breaks ties
};

/// The best pools for one type alone, by a depth-first search over the largest open group's hosts.
/// Its costs include a penalty, which outweighs all backups, for each unprotected VNF that is not hopeless.
class TypeCover {
public:
    TypeCover(const Groups& groups, Budget& budget);

    Cost cost(const Sizing& sizing) const { return (sizing.unprotected - groups_.hopeless()) * penalty_ + sizing.cost; }

    Sizing sizing(std::vector<int> sizes, Cost cost) const {
        return {std::move(sizes), groups_.hopeless() + static_cast<int>(cost / penalty_), cost % penalty_};
    }

    /// The least cost, given that it is at least `floor`; or `cutoff`, if it is not below that. `terms` is by host.
    /// The answer means nothing once the budget is spent.
    Cost solve(int type, std::span<const HostTerms> terms, Cost floor, Cost cutoff);

    /// The pools of the last answer below its cutoff that are larger than their reservation, each as a host and a size.
    std::span<const Group> raised() const { return std::span(best_path_).first(best_length_); }

private:
    struct Step {
        GroupSet open;  ///< afterwards
        Cost cost;
        Cost bound;
        int host;
    };

    struct Visit {
        GroupSet open = 0;
        Cost cost = 0;
        std::int64_t solve = 0;
    };

    /// Of raising the pool on `host` from its reservation to `size`.
    Cost price(int host, int size) const {
        if (running_.empty()) return size - terms_[host].reserved;
        return groups_.tariff().of(size, running_[host]) - groups_.tariff().of(terms_[host].reserved, running_[host]);
    }
    void study(int group);
    Cost bound(GroupSet open);
    bool seen_as_cheaply(GroupSet open, Cost cost);
    bool before(const Step& a, const Step& b) const;
    void descend(GroupSet open, Cost cost, int length, int first_step);

    const Groups& groups_;
    Budget& budget_;
    Cost penalty_;
    std::vector<Visit> visits_;
    std::vector<Step> steps_;
    std::int64_t solves_ = 0;

    std::span<const Group> members_;
    std::span<const GroupSet> near_;
    std::span<const HostTerms> terms_;
    std::span<const int> running_;
    int vm_size_ = 1;
    GroupSet studied_ = 0;
    std::array<Cost, Groups::most> least_cost_{};   ///< of serving a group
    std::array<GroupSet, Groups::most> sharers_{};  ///< the groups that any pool fit for a group could also serve
    std::array<Group, Groups::most> path_;
    std::array<Group, Groups::most> best_path_;
    int best_length_ = 0;
    Cost best_ = 0;
    Cost floor_ = 0;
};

}  // namespace understudy::solvers
