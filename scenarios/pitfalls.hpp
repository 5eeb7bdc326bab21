#pragma once

#include <string>
#include <vector>

#include "scenarios/scenario.hpp"

namespace understudy::scenarios {

/// Warnings about settings under which a run is probably not what was meant. Each starts with a key.
std::vector<std::string> find_pitfalls(const Scenario& scenario);

/// The mean load in the counted time as a share of the steady one, since the network starts empty.
double share_of_steady_load(const Distribution& lifetime, Time warmup, Time duration);

}  // namespace understudy::scenarios
