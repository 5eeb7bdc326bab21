#pragma once

#include <algorithm>
#include <utility>

#include "solvers/contract/sizing.hpp"

namespace understudy::solvers {

/// What the stages of `exact` have found and proven so far.
class Progress {
public:
    /// It has no sizes until a plan is found.
    const Sizing& best() const { return best_; }
    bool has_plan() const { return best_.backups >= 0; }

    void offer(Sizing sizing) {
        if (!has_plan() || score(sizing) < score(best_)) best_ = std::move(sizing);
    }

    /// Records that no plan scores below this.
    void raise_bound(int unprotected, int backups) { bound_ = std::max(bound_, {unprotected, backups}); }

    /// Records that protecting all but the `hopeless` VNFs takes `backups`, even if types need not share free slots.
    void raise_lone_bound(int hopeless, int backups) {
        raise_bound(hopeless, backups);
        hopeless_ = hopeless;
        lone_backups_ = std::max(lone_backups_, backups);
    }

    /// `part` is that of the same instance less some groups.
    void adopt_bounds(const Progress& part) { bound_ = std::max(bound_, part.bound_); }

    bool protects_most() const { return has_plan() && best_.unprotected == bound_.first; }
    bool proven() const { return protects_most() && best_.backups == least_backups(); }

    /// For any plan that leaves no more VNFs unprotected than the best.
    int least_backups() const {
        // With the free slots to itself, a type could protect any group with one more backup for each of its VNFs.
        const int lone = lone_backups_ - (best_.unprotected - hopeless_);
        return std::max(lone, protects_most() ? bound_.second : 0);
    }

private:
    Sizing best_{{}, 0, -1};
    std::pair<int, int> bound_;
    int hopeless_ = 0;
    int lone_backups_ = 0;
};

}  // namespace understudy::solvers
