#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <limits>
#include <optional>

#include "solvers/contract/solver.hpp"

namespace understudy::solvers {

/// What a native solver may still spend. It counts steps: passes through an inner loop, of about a nanosecond each.
class Budget {
public:
    static constexpr std::int64_t steps_per_work = 1000;
    static constexpr std::int64_t millisecond = 1000 * steps_per_work;
    static constexpr std::int64_t endless = std::numeric_limits<std::int64_t>::max() / 4;

    explicit Budget(const SolveOptions& options) : stop_(options.stop), time_limit_s_(options.time_limit_s) {
        if (options.work)
            limit_ = std::clamp<std::int64_t>(*options.work, 0, endless / steps_per_work) * steps_per_work;
        if (time_limit_s_) start_ = Clock::now();
    }

    void spend(std::int64_t steps) { used_ += steps; }
    std::int64_t used() const { return used_; }
    std::int64_t left() const { return std::max<std::int64_t>(limit_ - used_, 0); }

    /// Cheap enough for inner loops: it looks at the clock and the stop flag only now and then.
    bool spent() {
        if (used_ >= next_look_) {
            next_look_ = used_ + steps_between_looks;
            if ((stop_ != nullptr && *stop_) || (time_limit_s_ && seconds_left() <= 0)) limit_ = 0;
        }
        return used_ >= limit_;
    }

    /// Unset without a time limit.
    std::optional<double> seconds_left() const {
        if (!time_limit_s_) return std::nullopt;
        return *time_limit_s_ - std::chrono::duration<double>(Clock::now() - start_).count();
    }

    struct Mark {
        std::int64_t used = 0;
        std::optional<double> seconds_left;
    };

    Mark mark() const { return {used_, seconds_left()}; }

    /// From 0 to 1: of the steps or of the time that were left at `mark`, whichever goes faster.
    double share_spent_since(const Mark& mark) const {
        double share =
            static_cast<double>(used_ - mark.used) / static_cast<double>(std::max<std::int64_t>(limit_ - mark.used, 1));
        if (mark.seconds_left > 0) share = std::max(share, 1 - *seconds_left() / *mark.seconds_left);
        return std::min(share, 1.0);
    }

    /// Runs `phase` with at most `steps` of what is left.
    template <class Phase>
    void with_at_most(std::int64_t steps, Phase phase) {
        const std::int64_t whole = limit_;
        limit_ = std::min(whole, used_ + steps);
        phase();
        limit_ = whole;
        next_look_ = used_;
    }

    /// Runs `phase` with a share of the steps and of the time that are left.
    template <class Phase>
    void with_share(double share, Phase phase) {
        const std::optional<double> whole_s = time_limit_s_;
        if (whole_s) *time_limit_s_ -= (1 - share) * std::max(*seconds_left(), 0.0);
        with_at_most(static_cast<std::int64_t>(share * static_cast<double>(left())), phase);
        time_limit_s_ = whole_s;
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::int64_t steps_between_looks = 100'000;

    const std::atomic<bool>* stop_;
    std::optional<double> time_limit_s_;
    Clock::time_point start_;
    std::int64_t limit_ = endless;
    std::int64_t used_ = 0;
    std::int64_t next_look_ = 0;
};

}  // namespace understudy::solvers
