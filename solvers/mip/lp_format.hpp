#pragma once

#include <string>

#include "solvers/contract/instance.hpp"
#include "solvers/mip/linear_model.hpp"

namespace understudy::solvers {

/// The model in the LP format that CPLEX, Gurobi, HiGHS and GLPK read. Comments at the top hold its description and say
/// which node and type each index stands for. The objective is the cost plus a dominating multiple of the loss.
std::string to_lp_format(const LinearModel& model, const Names& names);

}  // namespace understudy::solvers
