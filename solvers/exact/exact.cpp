#include "solvers/exact/exact.hpp"

#include <algorithm>
#include <bit>
#include <unordered_map>
#include <vector>

#include "solvers/backup_sharing.hpp"
#include "solvers/budget.hpp"

namespace understudy::solvers {
namespace {

using Mask = std::uint64_t;
using Cost = std::int64_t;

/// Solves each type alone, and branches on a pool of an overfull host: it is smaller, or its slots are reserved.
class Branching {
public:
    Branching(const Instance& instance, const Reach& reach, const SolveOptions& options)
        : instance_(instance),
          reach_(reach),
          budget_(options),
          penalty_(Cost{total_vnfs(instance)} + 1),
          best_(solve_bs_pull(instance, reach, options)),
          low_(instance.vnf_counts.size()),
          high_(low_.size(), total_vnfs(instance)) {}

    Plan run() {
        if (branch()) {
            best_.status = Status::optimal;
            best_.lower_bound = best_.backups;
        }
        return best_;
    }

private:
    Cost cover(Mask open, int type) {
        if (open == 0 || budget_.spent()) return 0;
        if (const auto known = memo_.find(open); known != memo_.end()) return known->second.first;
        budget_.spend(100);
        const int node = groups_[std::countr_zero(open)];
        const int count = instance_.vnfs(node, type);
        std::pair<Cost, int> best{penalty_ * penalty_, -1};
        for (const Neighbor& host : reach_.of(node)) {
            if (room_[host.node] < count) continue;
            const Cost raise = count - low_[host.node * instance_.type_count + type];
            best = std::min(best, {raise + cover(open & ~covers_[host.node], type), host.node});
        }
        if (best.second < 0) best.first = penalty_ * count + cover(open & (open - 1), type);
        memo_[open] = best;
        return best.first;
    }

    bool solve_type(int type, std::vector<int>& sizes, Cost& cost) {
        const int types = instance_.type_count;
        groups_.clear();
        room_.clear();
        for (int node = 0; node < instance_.node_count(); ++node) {
            if (instance_.vnfs(node, type) > 0) groups_.push_back(node);
            int room = instance_.free_slots(node);
            for (int other = 0; other < types; ++other) room -= other == type ? 0 : low_[node * types + other];
            room_.push_back(std::min(room, high_[node * types + type]));
            cost += low_[node * types + type];
        }
        if (groups_.size() > 64) return false;
        std::ranges::stable_sort(groups_, std::greater{}, [&](int node) { return instance_.vnfs(node, type); });
        covers_.assign(room_.size(), 0);
        Mask open = 0;
        for (int group = 0; group < std::ssize(groups_); ++group) {
            bool covered = false;
            for (const Neighbor& host : reach_.of(groups_[group])) {
                covers_[host.node] |= Mask{1} << group;
                covered |= low_[host.node * types + type] >= instance_.vnfs(groups_[group], type);
            }
            if (!covered) open |= Mask{1} << group;
        }
        memo_.clear();
        cost += cover(open, type);
        if (budget_.spent()) return false;
        while (open != 0) {
            const int host = memo_[open].second;
            if (host >= 0) sizes[host * types + type] = instance_.vnfs(groups_[std::countr_zero(open)], type);
            open &= host >= 0 ? ~covers_[host] : open - 1;
        }
        return true;
    }

    bool branch() {
        const int types = instance_.type_count;
        std::vector<int> sizes = low_;
        Cost cost = 0;
        for (int type = 0; type < types; ++type) {
            if (!solve_type(type, sizes, cost)) return false;
        }
        if (cost >= penalty_ * best_.unprotected + best_.backups) return true;
        for (int host = 0; host < instance_.node_count(); ++host) {
            Cost load = 0;
            int pick = -1;
            for (int pool = host * types; pool < (host + 1) * types; ++pool) {
                load += sizes[pool];
                if (sizes[pool] > low_[pool] && (pick < 0 || sizes[pool] > sizes[pick])) pick = pool;
            }
            if (load > instance_.free_slots(host))
                return with(low_[pick], sizes[pick]) && with(high_[pick], sizes[pick] - 1);
        }
        best_ = plan_from_pools(instance_, reach_, sizes);
        return true;
    }

    bool with(int& limit, int value) {
        std::swap(limit, value);
        const bool finished = branch();
        limit = value;
        return finished;
    }

    const Instance& instance_;
    const Reach& reach_;
    Budget budget_;
    Cost penalty_;
    Plan best_;
    std::vector<int> low_;
    std::vector<int> high_;
    std::vector<int> groups_;
    std::vector<int> room_;
    std::vector<Mask> covers_;
    std::unordered_map<Mask, std::pair<Cost, int>> memo_;
};

}  // namespace

Plan solve_exact(const Instance& instance, const Reach& reach, const SolveOptions& options) {
    return Branching(instance, reach, options).run();
}

}  // namespace understudy::solvers
