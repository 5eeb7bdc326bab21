#pragma once

#include "solvers/contract/instance.hpp"
#include "solvers/contract/reach.hpp"
#include "solvers/mip/linear_model.hpp"

namespace understudy::solvers {

/// The whole problem that `split` solves, for other solvers to read. Beyond one failure it asks for full protection,
/// with a row for every pair of nodes that matters or a flow for every group, and throws std::length_error if those are
/// too many.
LinearModel split_model(const Instance& instance, const Reach& reach, Tolerance tolerate);

}  // namespace understudy::solvers
