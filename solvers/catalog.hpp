#pragma once

#include <span>
#include <string_view>

#include "solvers/contract/solver.hpp"

namespace understudy::solvers {

std::span<const Solver> all_solvers();

/// Null if there is none of that name.
const Solver* find_solver(std::string_view name);

}  // namespace understudy::solvers
