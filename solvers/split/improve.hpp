#pragma once

#include <cstdint>
#include <optional>

#include "solvers/contract/budget.hpp"
#include "solvers/split/goal.hpp"

namespace understudy::solvers::split {

/// What is proven about a candidate.
struct Findings {
    bool optimal = false;
    bool excess_unavoidable = false;  ///< every layout has some excess, as the types compete for room
    std::optional<long> least_cost;   ///< of any layout with no more excess
};

/// Improves `candidate` until it is proven optimal or the budget ends. Beyond one failure, where not all can be
/// covered, it seeks no proof, and also stops once it makes no more progress.
Findings improve(Candidate& candidate, const Goal& goal, std::uint64_t seed, Budget& budget);

}  // namespace understudy::solvers::split
