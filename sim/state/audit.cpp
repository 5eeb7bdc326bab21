#include "sim/state/audit.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <string>

namespace understudy::sim {
namespace {

void require(bool holds, const char* rule) {
    if (!holds) throw std::logic_error(std::string("audit: ") + rule);
}

/// The route must lead from the source past each VNF in turn to the destination.
void audit_route(const NetworkState& state, const Chain& chain) {
    int node = chain.source;
    auto vnf = chain.vnfs.begin();
    bool whole = state.forwards(node);
    const auto visit = [&] {
        for (; vnf != chain.vnfs.end() && vnf->host == node; ++vnf) whole = whole && state.is_up(node);
    };
    Delay delay{};
    visit();
    for (const int index : chain.route) {
        const scenarios::Network::Link& link = state.network().links[index];
        require(link.a == node || link.b == node, "a route has a gap");
        node = link.a == node ? link.b : link.a;
        delay += link.delay;
        whole = whole && state.is_usable(index) && state.forwards(node);
        visit();
    }
    require(node == chain.destination && vnf == chain.vnfs.end(), "a route misses a VNF or the destination");
    require(delay <= chain.max_delay, "a route is over its delay bound");
    require(whole == (chain.state == Chain::State::working || chain.state == Chain::State::recovering),
            "a chain's state disagrees with the nodes and links that it uses");
}

void audit_capacity(const NetworkState& state, const ChainStore& chains, const BackupPools& pools) {
    const scenarios::Network& network = state.network();
    std::vector<int> primaries(network.node_count());
    std::vector<int> backups(network.node_count());
    std::vector<Bandwidth> carried(network.link_count());
    for (const Chain& chain : chains) {
        for (const Vnf& vnf : chain.vnfs) ++primaries[vnf.host];
        for (const int link : chain.route) carried[link] += chain.bandwidth;
    }
    for (const BackupPools::Pool& pool : pools.pools()) {
        require(pool.idle >= 0, "a pool gave more backups than it had");
        backups[pool.host] += pool.idle;
    }
    NetworkState::Totals totals;
    for (int node = 0; node < network.node_count(); ++node) {
        const int free = network.slots[node] - primaries[node] - backups[node];
        const int up = state.is_up(node) ? 1 : 0;
        require(free >= 0, "a node is over its slots");
        require(state.primaries(node) == primaries[node] && state.backups(node) == backups[node] &&
                    state.room(node) == up * free,
                "a node's slots are miscounted");
        totals.primaries += primaries[node];
        totals.running_primaries += up * primaries[node];
        totals.running_backups += up * backups[node];
        totals.room += up * free;
        totals.nodes_down += 1 - up;
    }
    const NetworkState::Totals& kept = state.totals();
    require(kept.primaries == totals.primaries && kept.running_primaries == totals.running_primaries &&
                kept.running_backups == totals.running_backups && kept.room == totals.room &&
                kept.nodes_down == totals.nodes_down,
            "the network's totals are miscounted");
    for (int link = 0; link < network.link_count(); ++link) {
        require(carried[link] <= network.links[link].bandwidth, "a link is over its bandwidth");
        require(state.spare(link) == network.links[link].bandwidth - carried[link], "a link's bandwidth is miscounted");
    }
}

void audit_backups(const NetworkState& state, const ChainStore& chains, const BackupPools& pools) {
    std::vector<int> synchronized(pools.assignments().size());
    for (const Chain& chain : chains) {
        for (const Vnf& vnf : chain.vnfs) {
            if (vnf.backup != Vnf::Backup::synchronized) continue;
            ++synchronized.at(vnf.assignment);
            require(pools.assignments()[vnf.assignment].node == vnf.host, "a VNF has another node's backup");
            for (const BackupPools::SyncLink& link : pools.links_of(vnf.assignment)) {
                require(pools.pools()[link.pool].host != vnf.host, "a backup is beside its primary");
            }
        }
    }
    std::int64_t protected_vnfs = 0;
    std::int64_t hops = 0;
    for (int index = 0; index < std::ssize(synchronized); ++index) {
        require(pools.assignments()[index].vnfs == synchronized[index], "an assignment's VNFs are miscounted");
        const BackupPools::SyncLink& own = pools.links_of(index).front();
        const BackupPools::Pool& pool = pools.pools()[own.pool];
        if (own.cut || !state.is_up(pool.host) || !state.is_up(pools.assignments()[index].node)) continue;
        protected_vnfs += std::min(synchronized[index], pool.idle);
        hops += std::min(synchronized[index], pool.idle) * own.hops;
    }
    require(pools.totals().protected_vnfs == protected_vnfs && pools.totals().hops == hops, "protection is miscounted");
}

}  // namespace

void audit_state(const World& world) {
    const NetworkState& state = world.state;
    const ChainStore& chains = world.chains;
    const BackupPools& pools = world.pools;
    int present = 0;
    int working = 0;
    for (const Chain& chain : chains) {
        if (chain.state == Chain::State::absent) continue;
        audit_route(state, chain);
        ++present;
        working += chain.state == Chain::State::working ? 1 : 0;
    }
    require(chains.present() == present && chains.working() == working, "the chains are miscounted");
    audit_capacity(state, chains, pools);
    audit_backups(state, chains, pools);
}

void audit_empty(const NetworkState& state) {
    for (int node = 0; node < state.node_count(); ++node) {
        require(state.primaries(node) == 0 && state.backups(node) == 0, "a slot is still held after all chains left");
    }
    for (int link = 0; link < state.network().link_count(); ++link) {
        require(state.spare(link) == state.network().links[link].bandwidth,
                "bandwidth is still held after all chains left");
    }
}

void audit_record(const RunRecord& record) {
    const auto sum = [](const CountByCause& counts) {
        return std::accumulate(counts.begin(), counts.end(), std::int64_t{0});
    };
    require(record.arrivals == record.accepted + sum(record.refused), "a request was neither accepted nor refused");
    require(record.chains_hit == record.chains_survived + sum(record.lost) - record.lost_to(Cause::endpoint),
            "a chain was hit and has no outcome");
}

}  // namespace understudy::sim
