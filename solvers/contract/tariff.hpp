#pragma once

#include <algorithm>
#include <cstdint>

#include "solvers/contract/instance.hpp"

namespace understudy::solvers {

/// In the units of a Tariff. With no start cost, those are slots.
using Cost = std::int64_t;

/// What keeping and starting a slot cost, in whole numbers, so that proofs need no tolerance. They rank all plans of
/// the instance as its own start cost does.
struct Tariff {
    Tariff() = default;

    /// Throws std::length_error if the instance's costs would overflow.
    explicit Tariff(const Instance& instance) : start_cost(instance.start_cost) {
        if (start_cost > 0) choose_fraction(instance);
    }

    Cost keep = 1;
    Cost start = 0;
    double start_cost = 0;

    /// Of a pool that takes `slots`, of which up to `running` need no start.
    Cost of(int slots, int running) const { return keep * slots + start * std::max(slots - running, 0); }
    Cost dearest_slot() const { return keep + start; }

    /// About the cost of one slot, for methods whose steps are tuned to that.
    double unit() const { return static_cast<double>(std::max(keep, start)); }

private:
    void choose_fraction(const Instance& instance);
};

}  // namespace understudy::solvers
