#include "analysis/statistics.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>

namespace understudy::analysis {
namespace {

using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

constexpr double tail = 0.025;
constexpr double normal_quantile = 1.959963984540054;

/// For what only so few replications show, Student's interval misses too often.
bool is_rare(std::int64_t showing, std::int64_t count) { return showing < std::min<std::int64_t>(20, count); }

void widen_to(Estimate& estimate, double half_width) {
    estimate.low = std::min(estimate.low, estimate.value - half_width);
    estimate.high = std::max(estimate.high, estimate.value + half_width);
}

/// The largest chance of something that `count` replications could all have failed to show (Clopper and Pearson).
double chance_of_the_unseen(std::int64_t count) { return 1 - std::pow(tail, 1 / static_cast<double>(count)); }

/// Widens to the binomial interval of as many trials as would give the same variance (Korn and Graubard).
void widen_for_rare_events(Estimate& rate) {
    const double error = (rate.high - rate.value) / normal_quantile;
    if (error <= 0 || rate.value <= 0 || rate.value >= 1) return;
    const double trials = std::min(rate.value * (1 - rate.value) / (error * error), 1e12);
    const double hits = trials * rate.value;
    rate.low = std::min(rate.low, boost::math::ibeta_inv(hits, trials - hits + 1, tail, InDouble()));
    rate.high = std::max(rate.high, boost::math::ibeta_inv(hits + 1, trials - hits, 1 - tail, InDouble()));
}

Estimate within(Estimate estimate, double least, double most) {
    if (estimate.count < 2) return estimate;
    estimate.low = std::min(std::max(estimate.low, least), estimate.value);
    estimate.high = std::max(std::min(estimate.high, most), estimate.value);
    return estimate;
}

}  // namespace

void Estimator::add_pair(const Observation& observation, const Observation& baseline) {
    if (!observation.exists() || !baseline.exists()) return;
    Eigen::Vector4d point;
    for (const int index : {0, 1}) {
        const Observation& seen = index == 0 ? observation : baseline;
        Side& side = sides_[index];
        if (count_ == 0) side.first_value = seen.value();
        side.parts += seen.part;
        side.wholes += seen.whole;
        side.above_zero += seen.part > 0 ? 1 : 0;
        side.below_one += seen.part < seen.whole ? 1 : 0;
        point.segment<2>(2 * index) << seen.part - side.first_value * seen.whole, seen.whole;
    }
    if (observation.part != baseline.part && observation.whole - observation.part != baseline.whole - baseline.part)
        ++discordant_;
    // Welford's update.
    Eigen::Map<Eigen::Vector4d> means(means_.data());
    const Eigen::Vector4d before = point - means;
    means += before / static_cast<double>(++count_);
    Eigen::Map<Eigen::Matrix4d>(comoments_.data()) += before * (point - means).transpose();
}

/// A weighted sum of the two ratios, with the variance of its linear part. With wholes of 1 it is Student's own.
Estimate Estimator::student(int own_weight, int baseline_weight) const {
    if (count_ == 0) return {};
    const double value = own_weight * sides_[0].value() + baseline_weight * sides_[1].value();
    if (count_ == 1) return {value, missing, missing, 1};
    Eigen::Vector4d slope;
    slope << own_weight / means_[1] * Eigen::Vector2d(1, -means_[0] / means_[1]),
        baseline_weight / means_[3] * Eigen::Vector2d(1, -means_[2] / means_[3]);
    const auto count = static_cast<double>(count_);
    const double variance = slope.dot(Eigen::Map<const Eigen::Matrix4d>(comoments_.data()) * slope) / (count - 1);
    const boost::math::students_t_distribution<double, InDouble> student(count - 1);
    const double half_width = quantile(student, 1 - tail) * std::sqrt(std::max(variance, 0.0) / count);
    return {value, value - half_width, value + half_width, count_};
}

Estimate Estimator::level_of(int side, const Metric& metric) const {
    Estimate estimate = student(1 - side, side);
    if (metric.is_rate && count_ > 1) {
        if (sides_[side].off_the_end() == 0) {
            widen_to(estimate, chance_of_the_unseen(count_));
        } else if (is_rare(sides_[side].off_the_end(), count_)) {
            widen_for_rare_events(estimate);
        }
    }
    return within(estimate, metric.least, metric.most);
}

Estimate Estimator::difference(const Metric& metric) const {
    Estimate estimate = student(1, -1);
    if (!metric.is_rate || count_ < 2) return estimate;
    if (sides_[0].off_the_end() + sides_[1].off_the_end() == 0) widen_to(estimate, chance_of_the_unseen(count_));
    // Where the two seldom differ, the differences seen say little about the next. It may be as large as what one
    // replication adds to either side's own uncertainty.
    for (const int side : {0, 1}) {
        if (!is_rare(discordant_, count_) || sides_[side].off_the_end() == 0) continue;
        widen_to(estimate, level_of(side, metric).longer_arm() / std::sqrt(sides_[side].off_the_end()));
    }
    return within(estimate, -1, 1);
}

}  // namespace understudy::analysis
