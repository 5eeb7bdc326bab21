#pragma once

#include <optional>
#include <vector>

#include "solvers/contract/budget.hpp"
#include "solvers/mip/linear_model.hpp"

namespace understudy::solvers {

struct MipResult {
    std::optional<std::vector<int>> values;  ///< the best found; the model admits them
    bool proven = false;                     ///< that `values` is optimal or, without values, that there are none
    std::optional<long> cost_bound;          ///< for any solution that loses no more than `values`
};

/// Solves with COIN-OR CBC, first for the loss and then for the cost. The result is never worse than a `start` that
/// the model admits. It prints nothing, leaves signal handlers alone and may run on several threads at once.
/// (A race detector reports a debugging counter in CoinFactorization, on which no result depends.)
MipResult solve_with_cbc(const LinearModel& model, std::optional<std::vector<int>> start, Budget& budget);

}  // namespace understudy::solvers
