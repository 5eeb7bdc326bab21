#pragma once

#include <optional>
#include <vector>

#include "scenarios/config/config.hpp"
#include "scenarios/config/field.hpp"

// Readers of the config values that have a structure of their own.
namespace understudy::scenarios {

/// Sets the member of `demands` that the field is named after, such as `lifetime`.
void read_demand(ChainClass& demands, const Field& field);
std::vector<ChainClass> read_classes(const Field& field, const WorkloadConfig& workload);

std::optional<Time> read_period(const Field& field);

/// Sets `uptime` or `downtime`, whichever the field is named after.
void read_cycle_part(FailureCycle& cycle, const Field& field);

// What these leave out is as in `usual`.
FailureCycle read_cycle(const Field& field, const FailureCycle& usual);
std::vector<FailingNodes> read_failing_nodes(const Field& field, const FailureCycle& usual);
std::vector<FailingNodes> read_groups(const Field& field, const FailureCycle& usual);

void read_record(Config& config, const Field& field);

}  // namespace understudy::scenarios
