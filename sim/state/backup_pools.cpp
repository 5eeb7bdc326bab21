#include "sim/state/backup_pools.hpp"

#include <algorithm>
#include <utility>

namespace understudy::sim {

void BackupPools::replace_pools(const solvers::Plan& plan, std::span<const std::uint64_t> owners, NetworkState& state) {
    old_pools_.swap(pools_);
    pools_.clear();
    first_pool_.resize(state.node_count());
    for (const Pool& pool : old_pools_) {
        state.add_backups(pool.host, -pool.idle);
        churn_.stopped += pool.idle;
    }
    // Owners rise with families, so both lists are in this order.
    const auto order = [](const Pool& pool) { return std::pair(pool.host, pool.owner); };
    auto old = old_pools_.begin();
    for (const auto& [host, family, count] : plan.pools) {
        if (pools_.empty() || pools_.back().host != host) first_pool_[host] = static_cast<int>(pools_.size());
        pools_.push_back({host, family, owners.empty() ? family : owners[family], count});
        state.add_backups(host, count);
        while (old != old_pools_.end() && order(*old) < order(pools_.back())) ++old;
        const int kept =
            old != old_pools_.end() && order(*old) == order(pools_.back()) ? std::min(old->idle, count) : 0;
        churn_.started += count - kept;
        churn_.stopped -= kept;
    }
}

void BackupPools::add_link(const solvers::Assignment& planned) {
    int pool = first_pool_[planned.host];
    while (pools_[pool].family != planned.type) ++pool;
    links_.push_back({pool, planned.hops, planned.delay});
}

void BackupPools::install(const solvers::Plan& plan, std::span<const std::uint64_t> owners, NetworkState& state) {
    replace_pools(plan, owners, state);
    links_.clear();
    assignments_.clear();
    const auto group = [](const solvers::Assignment& planned) { return std::pair(planned.node, planned.type); };
    auto standbys = plan.standbys.begin();
    for (const solvers::Assignment& planned : plan.assignments) {
        const int first_link = static_cast<int>(links_.size());
        add_link(planned);
        while (standbys != plan.standbys.end() && group(*standbys) < group(planned)) ++standbys;
        for (auto standby = standbys; standby != plan.standbys.end() && group(*standby) == group(planned); ++standby) {
            if (standby->host != planned.host) add_link(*standby);
        }
        assignments_.push_back({planned.node, first_link, static_cast<int>(links_.size()), planned.count});
    }
    recount(state);
}

void BackupPools::count(int assignment, int vnfs) {
    const std::span<const SyncLink> links = links_of(assignment);
    totals_.protected_vnfs += vnfs;
    totals_.hops += std::int64_t{vnfs} * links.front().hops;
    totals_.delay_ns += vnfs * static_cast<double>(links.front().delay.count());
    totals_.link_hops += std::int64_t{vnfs} * links.front().hops;
    for (const SyncLink& extra : links.subspan(1)) {
        if (extra.cut || pools_[extra.pool].idle == 0) continue;
        totals_.extra_links += vnfs;
        totals_.link_hops += std::int64_t{vnfs} * extra.hops;
    }
}

void BackupPools::recount(const NetworkState& state) {
    totals_ = {};
    for (int index = 0; index < std::ssize(assignments_); ++index) {
        Assignment& assignment = assignments_[index];
        const SyncLink& own = links_[assignment.first_link];
        assignment.available = !own.cut && state.is_up(assignment.node) ? pools_[own.pool].idle : 0;
        count(index, std::min(assignment.vnfs, assignment.available));
    }
}

void BackupPools::refresh(const NetworkState& state, LiveReach& live) {
    if (assignments_.empty()) return;
    const solvers::Reach& reach = live.reach();
    for (const Assignment& assignment : assignments_) {
        for (int index = assignment.first_link; index < assignment.end_link; ++index) {
            SyncLink& link = links_[index];
            const int host = pools_[link.pool].host;
            if (!state.is_up(assignment.node)) {
                // What counts is which pools had its state when it failed, and have kept it since.
                link.cut = link.cut || !state.is_up(host);
                continue;
            }
            const solvers::Neighbor* path = state.is_up(host) ? reach.find(assignment.node, host) : nullptr;
            link = path != nullptr ? SyncLink{link.pool, path->hops, path->delay} : SyncLink{link.pool, 0, {}, true};
        }
    }
    recount(state);
}

void BackupPools::detach(Vnf& vnf) {
    if (vnf.backup != Vnf::Backup::synchronized) return;
    vnf.backup = Vnf::Backup::moving;
    Assignment& assignment = assignments_[vnf.assignment];
    if (assignment.vnfs-- <= assignment.available) count(vnf.assignment, -1);
}

void BackupPools::forget(Chain& chain, NetworkState& state) {
    for (Vnf& vnf : chain.vnfs) detach(vnf);
    if (!is_private_) return;
    for (const Vnf& vnf : chain.vnfs) {
        if (vnf.backup == Vnf::Backup::none) continue;
        for (const SyncLink& link : links_of(vnf.assignment)) {
            Pool& pool = pools_[link.pool];
            state.add_backups(pool.host, -pool.idle);
            churn_.stopped += std::exchange(pool.idle, 0);
        }
    }
}

void BackupPools::take(int pool, NetworkState& state) {
    --pools_[pool].idle;
    state.add_backups(pools_[pool].host, -1);
}

}  // namespace understudy::sim
