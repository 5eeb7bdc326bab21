#pragma once

#include "solvers/contract/instance.hpp"
#include "solvers/contract/reach.hpp"
#include "solvers/mip/linear_model.hpp"

namespace understudy::solvers {

/// The whole problem that `split` solves, for other solvers to read. Under two failures it asks for full protection,
/// with a row for every pair of nodes that matters, and throws std::length_error if those are too many.
LinearModel split_model(const Instance& instance, const Reach& reach, int tolerate);

}  // namespace understudy::solvers
