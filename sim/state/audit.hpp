#pragma once

#include "sim/state/world.hpp"

namespace understudy::sim {

/// Recounts the state from the chains and pools alone. Throws std::logic_error at the first broken rule.
void audit_state(const World& world);

/// Call just after a plan is installed: every backup must be in `reach` of the VNFs that it serves.
void audit_plan(const World& world, const solvers::Reach& reach);

/// Call once every chain has left and every backup has stopped.
void audit_empty(const NetworkState& state);

void audit_record(const RunRecord& record);

}  // namespace understudy::sim
