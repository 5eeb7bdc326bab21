#include "solvers/exact/cover_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace understudy::solvers {
namespace {

/// The largest group of each type needs a pool of its size.
Cost sum_of_largest(const Coverage& coverage) {
    std::vector<int> largest(coverage.type_count());
    for (int group = 0; group < coverage.place_count(); ++group) {
        largest[coverage.type(group)] = std::max(largest[coverage.type(group)], coverage.group(group).count);
    }
    return std::accumulate(largest.begin(), largest.end(), Cost{0}) * coverage.tariff().keep;
}

/// Each group offers a reward for being served, and each pool takes the size that profits it most. Returns the rewards
/// less the profits, and takes one from `demand` for each time that a group is served.
double evaluate(const Coverage& coverage, const std::vector<double>& rewards, std::vector<double>& demand,
                Budget& budget) {
    double bound = std::accumulate(rewards.begin(), rewards.end(), 0.0);
    for (int pool = 0; pool < coverage.place_count(); ++pool) {
        const std::span<const int> members = coverage.members(pool);
        double earned = 0;
        double best_profit = 0;
        std::size_t served = 0;
        for (std::size_t taken = 1; taken <= members.size(); ++taken) {
            const int group = members[members.size() - taken];
            earned += rewards[group];
            const double profit = earned - static_cast<double>(coverage.price(pool, coverage.group(group).count));
            served = profit > best_profit ? taken : served;
            best_profit = std::max(profit, best_profit);
        }
        bound -= best_profit;
        for (const int group : members.last(served)) --demand[group];
        budget.spend(20 + 2 * std::ssize(members));
    }
    return bound;
}

}  // namespace

Cost cover_bound(const Coverage& coverage, Cost known, Budget& budget) {
    const auto known_cost = static_cast<double>(known);
    const auto dearest = static_cast<double>(coverage.tariff().dearest_slot());
    constexpr int rounds_per_stride = 30;
    constexpr int strides = 12;
    constexpr double momentum = 0.7;
    const int places = coverage.place_count();
    std::vector<double> rewards(places);
    std::vector<double> direction(places);
    // Near their final size, which saves most of the first rounds.
    double slots = 1;
    for (int group = 0; group < places; ++group) slots += coverage.group(group).count;
    for (int group = 0; group < places; ++group) {
        rewards[group] = 0.4 * coverage.group(group).count * std::min(known_cost / slots, dearest);
    }
    auto best = static_cast<double>(sum_of_largest(coverage));
    double stride = 0.5;
    for (int round = 1; round <= strides * rounds_per_stride && !budget.spent(); ++round) {
        for (int group = 0; group < places; ++group) {
            direction[group] = momentum * direction[group] + (coverage.group(group).count > 0 ? 1 : 0);
        }
        const double bound = evaluate(coverage, rewards, direction, budget);
        // The factor is far beyond any rounding error.
        best = std::max(best, std::ceil(bound * (1 - 1e-7)));
        if (best >= known_cost && round > rounds_per_stride) break;
        double norm = 1;
        for (int group = 0; group < places; ++group) {
            if (direction[group] > 0 || rewards[group] > 0) norm += direction[group] * direction[group];
        }
        const double length = stride * (std::max(known_cost, best) + 0.5 - bound) / norm;
        for (int group = 0; group < places; ++group) {
            rewards[group] = std::clamp<double>(rewards[group] + length * direction[group], 0,
                                                dearest * coverage.group(group).count);
        }
        if (round % rounds_per_stride == 0) stride *= 0.6;
    }
    return static_cast<Cost>(best);
}

}  // namespace understudy::solvers
