#pragma once

#include <vector>

#include "scenarios/scenario.hpp"
#include "sim/state/chain_store.hpp"
#include "sim/state/network_state.hpp"
#include "solvers/contract/instance.hpp"

namespace understudy::sim {

solvers::Tolerance tolerance_of(scenarios::Tolerate tolerate);

/// What the scenario's plans must survive. With no groups, that is one node.
solvers::Tolerance tolerance_of(const scenarios::Config& config);

/// The part of a backup problem that never changes in a scenario: types, sizes, reach and groups.
solvers::Instance describe_setting(const scenarios::Scenario& scenario);

/// Fills in the slots and the running VNFs. A node that is down has neither, and a crashed VM's slots are not there.
/// It shows `visit` each VNF, with its place in `vnf_counts` or -1, since a second pass would cost a tenth of a run.
template <class Visit>
void describe_vnfs(const NetworkState& state, ChainStore& chains, solvers::Instance& instance, Visit visit) {
    instance.slots = state.network().slots;
    instance.vnf_counts.assign(instance.slots.size() * instance.type_count, 0);
    for (Chain& chain : chains) {
        for (Vnf& vnf : chain.vnfs) {
            const int group = state.runs(vnf) ? vnf.host * instance.type_count + vnf.type : -1;
            if (group >= 0) {
                ++instance.vnf_counts[group];
            } else {
                instance.slots[vnf.host] -= vnf.size;
            }
            visit(vnf, group);
        }
    }
    for (int node = 0; node < state.node_count(); ++node) {
        if (!state.is_up(node)) instance.slots[node] = 0;
    }
}

}  // namespace understudy::sim
