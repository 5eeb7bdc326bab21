#pragma once

#include <string>

#include "scenarios/config/config.hpp"
#include "scenarios/topology/topology.hpp"
#include "sim/files/instance_file.hpp"

namespace understudy::files {

/// An instance of a simulation, with the names and places that its file would have.
InstanceFile name_instance(solvers::Instance instance, const scenarios::Topology& topology,
                           const scenarios::Config& config);

/// The instance as `solve` reads it.
std::string instance_json(const InstanceFile& named);

}  // namespace understudy::files
