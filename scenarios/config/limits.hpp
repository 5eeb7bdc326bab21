#pragma once

#include "scenarios/text/limits.hpp"

namespace understudy::scenarios {

// The limits on a config, which docs/inputs.md lists.
inline constexpr int max_scenarios = 10'000;
inline constexpr int max_replications = 10'000'000;
inline constexpr double max_runs = 1e8;              ///< scenarios times replications
inline constexpr double max_expected_events = 1e10;  ///< in one replication
inline constexpr double max_running_vms = 1e7;       ///< at once, on average
inline constexpr int max_drawn_slots = 1'000'000;
inline constexpr int max_workload_types = 1'000;
inline constexpr int max_functions = 100;  ///< in a chain
inline constexpr int max_vms_per_function = 1'000;

}  // namespace understudy::scenarios
