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

/// With fewer replications than this off an end of the range, a symmetric interval misses too often.
constexpr std::int64_t enough_replications = 20;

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
    // Welford's update.
    Eigen::Map<Eigen::Vector4d> means(means_.data());
    const Eigen::Vector4d before = point - means;
    means += before / static_cast<double>(++count_);
    Eigen::Map<Eigen::Matrix4d>(comoments_.data()) += before * (point - means).transpose();
}

/// The difference of two ratios of sums, with the variance of its linear part. With wholes of 1 it is Student's own.
Estimate Estimator::student() const {
    if (count_ == 0) return {};
    const double value = sides_[0].value() - sides_[1].value();
    if (count_ == 1) return {value, missing, missing, 1};
    const Eigen::Vector4d slope(1 / means_[1], -means_[0] / (means_[1] * means_[1]), -1 / means_[3],
                                means_[2] / (means_[3] * means_[3]));
    const auto count = static_cast<double>(count_);
    const double variance = slope.dot(Eigen::Map<const Eigen::Matrix4d>(comoments_.data()) * slope) / (count - 1);
    const boost::math::students_t_distribution<double, InDouble> student(count - 1);
    const double half_width = quantile(student, 1 - tail) * std::sqrt(std::max(variance, 0.0) / count);
    return {value, value - half_width, value + half_width, count_};
}

Estimate Estimator::level(const Metric& metric) const {
    Estimate estimate = student();
    const Side& side = sides_[0];
    if (metric.is_rate && count_ > 1) {
        if (side.is_extreme()) {
            estimate.low = estimate.value - chance_of_the_unseen(count_);
            estimate.high = estimate.value + chance_of_the_unseen(count_);
        } else if (std::min(side.above_zero, side.below_one) < std::min(enough_replications, count_)) {
            widen_for_rare_events(estimate);
        }
    }
    return within(estimate, metric.least, metric.most);
}

Estimate Estimator::difference(const Metric& metric) const {
    Estimate estimate = student();
    if (!metric.is_rate) return estimate;
    if (count_ > 1 && sides_[0].is_extreme() && sides_[1].is_extreme()) {
        estimate.low = estimate.value - chance_of_the_unseen(count_);
        estimate.high = estimate.value + chance_of_the_unseen(count_);
    }
    return within(estimate, -1, 1);
}

}  // namespace understudy::analysis
