#include "sim/state/backup_problem.hpp"

#include <algorithm>

namespace understudy::sim {

void describe_vnfs(const NetworkState& state, const ChainStore& chains, int type_count, solvers::Instance& instance) {
    instance.type_count = type_count;
    instance.slots = state.network().slots;
    instance.vnf_counts.assign(instance.slots.size() * type_count, 0);
    for (const Chain& chain : chains) {
        for (const Vnf& vnf : chain.vnfs) ++instance.vnfs(vnf.host, vnf.type);
    }
    for (int node = 0; node < state.node_count(); ++node) {
        if (state.is_up(node)) continue;
        instance.slots[node] = 0;
        std::fill_n(&instance.vnfs(node, 0), type_count, 0);
    }
}

}  // namespace understudy::sim
