#pragma once

#include "sim/state/chain_store.hpp"
#include "sim/state/network_state.hpp"
#include "solvers/contract/instance.hpp"

namespace understudy::sim {

/// The backup problem that the running VNFs pose. A node that is down has no slots and no VNFs.
/// It leaves `links` and `limit` alone.
void describe_vnfs(const NetworkState& state, const ChainStore& chains, int type_count, solvers::Instance& instance);

}  // namespace understudy::sim
