#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "solvers/contract/instance.hpp"
#include "solvers/contract/reach.hpp"

namespace understudy::solvers::split {

/// One case of Hall's condition: with `node` and `other` down, the pools left in reach of `node` must hold its VNFs of
/// `type`. If `joint`, the pools in reach of either must hold those of both.
struct Need {
    int type = 0;
    int node = 0;
    int other = -1;  ///< none when one node fails
    bool joint = false;
};

/// Pool sizes for an instance, and the needs that they leave unmet. The needs of two failures are too many to store,
/// so they are found on demand. Sizes are doubles, so that a relaxation can be tried out too.
class Layout {
public:
    Layout(const Instance& instance, const Reach& reach);

    const Instance& instance() const { return *instance_; }
    const Reach& reach() const { return *reach_; }

    /// Numbers the pools of hosts, and equally the groups of VNFs of nodes.
    int index(int node, int type) const { return node * types_ + type; }
    double size(int host, int type) const { return sizes_[index(host, type)]; }
    double supply(int node, int type) const { return supplies_[index(node, type)]; }  ///< backups in reach
    double room(int host) const { return room_[host]; }
    int largest_group(int type) const { return largest_groups_[type]; }
    long backups() const { return static_cast<long>(backups_); }

    void resize(int host, int type, double size);

    int demand(const Need& need) const {
        return instance_->vnfs(need.node, need.type) + (need.joint ? instance_->vnfs(need.other, need.type) : 0);
    }

    /// The group that answers for a need: of two, the one with fewer free slots in reach.
    int owner(const Need& need) const {
        const bool other = need.joint && std::pair(free_in_reach_[need.other], need.other) <
                                             std::pair(free_in_reach_[need.node], need.node);
        return index(other ? need.other : need.node, need.type);
    }

    /// Calls `visit(host)` once for each host whose pool counts towards `need`.
    template <class Visit>
    void for_each_host(const Need& need, Visit visit) const {
        const long mark = ++last_mark_;
        marks_[need.node] = mark;
        if (need.other >= 0) marks_[need.other] = mark;
        for (const int end : {need.node, need.other}) {
            for (const Neighbor& host : reach_->of(end)) {
                if (std::exchange(marks_[host.node], mark) != mark) visit(host.node);
            }
            steps_ += 5 * std::ssize(reach_->of(end));
            if (!need.joint) break;
        }
    }

    /// Calls `visit(need, deficit)` for the unmet needs of a group under `tolerate` failures. It leaves out those that
    /// are met once these are. `visit` must not call this function.
    template <class Visit>
    void for_each_unmet(int node, int type, int tolerate, Visit visit) const {
        const int vnfs = instance_->vnfs(node, type);
        if (vnfs == 0) return;
        steps_ += 5;
        const double deficit = vnfs - supply(node, type);
        if (deficit > tolerance) visit(Need{type, node}, deficit);
        if (tolerate == 1) return;
        find_pairs(node, type);
        for (const auto& [need, missing] : unmet_pairs_) visit(need, missing);
    }

    /// The work done since the last call, for a Budget.
    long take_steps() const { return std::exchange(steps_, 0); }

    static constexpr double tolerance = 0.01;

private:
    void find_pairs(int node, int type) const;

    const Instance* instance_;
    const Reach* reach_;
    int types_;
    std::vector<int> largest_groups_;
    std::vector<long> free_in_reach_;
    std::vector<double> sizes_;
    std::vector<double> supplies_;
    std::vector<double> room_;
    double backups_ = 0;

    // Scratch space of the queries.
    mutable std::vector<long> marks_;
    mutable long last_mark_ = 0;
    mutable std::vector<double> counted_twice_;
    mutable std::vector<int> rivals_;
    mutable std::vector<std::pair<Need, double>> unmet_pairs_;
    mutable long steps_ = 0;
};

}  // namespace understudy::solvers::split
