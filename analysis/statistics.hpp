#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>

namespace understudy::analysis {

inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();
inline constexpr double unbounded = std::numeric_limits<double>::infinity();

struct Metric {
    std::string name;
    bool is_rate = false;  ///< a share of a whole; across replications, a ratio of sums
    double least = 0;
    double most = unbounded;
};

/// One replication's value of a metric: `part / whole`. Only a rate has a `whole` other than 1.
struct Observation {
    double part = missing;
    double whole = 1;

    bool exists() const { return whole > 0 && !std::isnan(part); }
    double value() const { return exists() ? part / whole : missing; }
};

/// A value with its 95 % interval. What the data cannot give is `missing`.
struct Estimate {
    double value = missing;
    double low = missing;
    double high = missing;
    std::int64_t count = 0;  ///< of the replications that it rests on

    /// Half its width, unless it is lopsided near the end of a range.
    double longer_arm() const { return std::max(high - value, value - low); }
};

/// Estimates a metric, or its difference between two scenarios that share their random numbers, in constant memory.
/// Replications are the independent units.
class Estimator {
public:
    void add(const Observation& observation) { add_pair(observation, {0, 1}); }

    /// Ignored unless both exist.
    void add_pair(const Observation& observation, const Observation& baseline);

    /// After `add`.
    Estimate level(const Metric& metric) const { return level_of(0, metric); }

    /// After `add_pair`.
    Estimate difference(const Metric& metric) const;

private:
    struct Side {
        double parts = 0;
        double wholes = 0;
        double first_value = 0;  ///< subtracted from all values, so that their spread is not lost in rounding
        std::int64_t above_zero = 0;
        std::int64_t below_one = 0;

        double value() const { return parts / wholes; }

        /// The replications that tell how far a rate is from the nearer end of its range.
        std::int64_t off_the_end() const { return std::min(above_zero, below_one); }
    };

    Estimate student(int own_weight, int baseline_weight) const;
    Estimate level_of(int side, const Metric& metric) const;

    std::int64_t count_ = 0;
    std::int64_t discordant_ = 0;  ///< pairs that differ both in their parts and in what those lack of the whole
    std::array<Side, 2> sides_{};
    // Of each side's shifted part and whole.
    std::array<double, 4> means_{};
    std::array<double, 16> comoments_{};
};

}  // namespace understudy::analysis
