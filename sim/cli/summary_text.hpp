#pragma once

#include <string>

#include "sim/campaign/summary.hpp"

namespace understudy::cli {

/// The main metrics as a short table.
std::string summary_text(const campaign::Study& study, const campaign::Summary& summary);

}  // namespace understudy::cli
