#pragma once

#include <atomic>
#include <vector>

#include "scenarios/network.hpp"
#include "sim/state/plugins.hpp"
#include "solvers/contract/instance.hpp"

namespace understudy::sim {

/// Embeds the replication's requests, none of which leaves, and returns the backup problem at each of the sweep's
/// utilizations, in their listed order. One that the embedder cannot reach gets the fullest network it could.
std::vector<solvers::Instance> fill_network(const scenarios::Scenario& scenario, const scenarios::Network& network,
                                            int replication, const std::atomic<bool>* stop = nullptr,
                                            Plugins* plugins = nullptr);

}  // namespace understudy::sim
