#pragma once

#include <string>

#include "sim/campaign/summary.hpp"

namespace understudy::cli {

/// The main metrics as a short table.
std::string summary_text(const campaign::Study& study, const campaign::Summary& summary);

/// What in the results could mislead whoever reads only the main metrics.
std::vector<std::string> summary_warnings(const campaign::Study& study, const campaign::Summary& summary);

}  // namespace understudy::cli
