#include "solvers/exact/reservations.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include "solvers/exact/type_cover.hpp"

namespace understudy::solvers {
namespace {

/// The best pools of each type alone, under the limits of a branch. Hosts may be overfull.
struct Relaxed {
    std::vector<int> sizes;   ///< by host, then type
    std::vector<Cost> spare;  ///< by host; negative where it is overfull
    std::vector<Cost> costs;  ///< by type
    Cost cost = 0;
};

class Reservations {
public:
    Reservations(const Groups& groups, std::int64_t max_branchings, Budget& budget, Progress& progress)
        : groups_(groups),
          types_(groups.type_count()),
          branchings_left_(max_branchings),
          budget_(budget),
          progress_(progress),
          cover_(groups, budget),
          reserved_(groups.node_count() * types_),
          ceiling_(reserved_.size(), std::numeric_limits<int>::max()),
          unreserved_(groups.free_slots().begin(), groups.free_slots().end()),
          terms_(groups.node_count()) {
        if (progress.has_plan()) cutoff_ = cover_.cost(progress.best());
    }

    void run() {
        Relaxed root{reserved_, {unreserved_.begin(), unreserved_.end()}, std::vector<Cost>(types_)};
        for (int type = 0; type < types_; ++type) solve_again(root, type);
        if (budget_.spent()) return;
        if (root.cost < cutoff_) progress_.raise_lone_bound(groups_.hopeless(), root.cost);
        explore(root);
        if (!cut_short_ && !budget_.spent()) progress_.raise_bound(progress_.best().unprotected, progress_.best().cost);
    }

private:
    int room(int host, int pool) const { return std::min(ceiling_[pool], unreserved_[host] + reserved_[pool]); }

    void solve_again(Relaxed& relaxed, int type) {
        if (relaxed.cost >= cutoff_) return;
        for (int host = 0, pool = type; host < groups_.node_count(); ++host, pool += types_) {
            relaxed.spare[host] += relaxed.sizes[pool] - reserved_[pool];
            relaxed.sizes[pool] = reserved_[pool];
            terms_[host] = {reserved_[pool], room(host, pool), static_cast<int>(relaxed.spare[host])};
        }
        const Cost others = relaxed.cost - relaxed.costs[type];
        relaxed.costs[type] = cover_.solve(type, terms_, relaxed.costs[type], cutoff_ - others);
        relaxed.cost = budget_.spent() ? cutoff_ : others + relaxed.costs[type];
        if (relaxed.cost >= cutoff_) return;
        for (const auto& [host, size] : cover_.raised()) {
            relaxed.spare[host] -= size - std::exchange(relaxed.sizes[host * types_ + type], size);
        }
    }

    /// Brings the pools on `host` within their new limits.
    void refit(Relaxed& relaxed, int host) {
        for (int type = 0, pool = host * types_; type < types_; ++type, ++pool) {
            if (relaxed.sizes[pool] > room(host, pool)) solve_again(relaxed, type);
        }
    }

    void explore(Relaxed& relaxed) {
        if (relaxed.cost >= cutoff_ || cut_short_) return;
        const auto fullest = std::ranges::min_element(relaxed.spare);
        if (fullest == relaxed.spare.end() || *fullest >= 0) {
            cutoff_ = relaxed.cost;
            progress_.offer(cover_.sizing(std::move(relaxed.sizes), relaxed.cost));
            return;
        }
        if (--branchings_left_ < 0) {
            cut_short_ = true;
            return;
        }
        budget_.spend(200 + std::ssize(reserved_));
        const int host = static_cast<int>(fullest - relaxed.spare.begin());
        int pool = -1;
        for (int other = host * types_; other < (host + 1) * types_; ++other) {
            const int size = relaxed.sizes[other];
            if (size > reserved_[other] && (pool < 0 || size > relaxed.sizes[pool])) pool = other;
        }
        branch(relaxed, host, pool);
    }

    /// Explores the cheaper branch first. `kept` becomes the branch that reserves the pool.
    void branch(Relaxed& kept, int host, int pool) {
        const int size = kept.sizes[pool];
        const auto if_smaller = [&](auto action) {
            const int ceiling = std::exchange(ceiling_[pool], size - 1);
            action();
            ceiling_[pool] = ceiling;
        };
        const auto if_reserved = [&](auto action) {
            const int more = size - reserved_[pool];
            reserved_[pool] += more;
            unreserved_[host] -= more;
            action();
            reserved_[pool] -= more;
            unreserved_[host] += more;
        };
        Relaxed smaller = kept;
        if_smaller([&] { refit(smaller, host); });
        const bool as_cheap = smaller.cost == kept.cost;
        if (!as_cheap) if_reserved([&] { refit(kept, host); });
        const bool smaller_first = as_cheap || smaller.cost < kept.cost;
        if (smaller_first) if_smaller([&] { explore(smaller); });
        if_reserved([&] {
            if (!cut_short_) refit(kept, host);
            explore(kept);
        });
        if (!smaller_first) if_smaller([&] { explore(smaller); });
    }

    const Groups& groups_;
    int types_;
    std::int64_t branchings_left_;
    bool cut_short_ = false;
    Budget& budget_;
    Progress& progress_;
    TypeCover cover_;
    Cost cutoff_ = std::numeric_limits<Cost>::max();
    std::vector<int> reserved_;    ///< by host, then type
    std::vector<int> ceiling_;     ///< likewise
    std::vector<int> unreserved_;  ///< by host
    std::vector<HostTerms> terms_;
};

}  // namespace

void branch_on_reservations(const Groups& groups, std::int64_t max_branchings, Budget& budget, Progress& progress) {
    Reservations(groups, max_branchings, budget, progress).run();
}

}  // namespace understudy::solvers
