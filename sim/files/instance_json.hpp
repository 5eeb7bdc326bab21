#pragma once

#include <string>

#include "scenarios/config/config.hpp"
#include "scenarios/topology/topology.hpp"
#include "solvers/contract/instance.hpp"

namespace understudy::files {

/// The instance as `solve` reads it.
std::string instance_json(const solvers::Instance& instance, const scenarios::Topology& topology,
                          const scenarios::Config& config);

}  // namespace understudy::files
