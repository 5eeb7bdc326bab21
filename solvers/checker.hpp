#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solvers/instance.hpp"
#include "solvers/plan.hpp"

namespace understudy::solvers {

/// Ids of nodes and names of types, by index, for messages and exports.
struct Names {
    std::vector<std::string> nodes;
    std::vector<std::string> types;
};

/// Recounts a solver's plan from the instance's links, with none of the solvers' logic: capacity, reach, pool sizes
/// and the plan's own totals. Returns the first fault.
std::optional<std::string> find_plan_fault(const Instance& instance, const Plan& plan, bool may_split);

}  // namespace understudy::solvers
