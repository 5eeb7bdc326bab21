#pragma once

#include <vector>

#include "sim/campaign/measurement.hpp"
#include "sim/state/records.hpp"

namespace understudy::campaign {

/// The metrics of `runs.csv`, in its order.
std::vector<Measurement> measure_run(const sim::RunRecord& record, const scenarios::Config& config);

/// Those of `classes.csv`.
std::vector<Measurement> measure_class(const sim::ClassRecord& record);

}  // namespace understudy::campaign
