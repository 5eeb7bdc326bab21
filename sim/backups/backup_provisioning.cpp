#include "sim/backups/backup_provisioning.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "sim/state/backup_problem.hpp"
#include "solvers/catalog.hpp"
#include "solvers/check/checker.hpp"
#include "solvers/private/private_backups.hpp"

namespace understudy::sim {
namespace {

/// A running VNF, and who may share a backup with it.
struct Member {
    std::uint64_t owner = 0;
    int node = 0;
    Vnf* vnf = nullptr;
    int family = 0;
};

/// Sorted by owner, then node. Older chains come first.
std::vector<Member> running_members(const NetworkState& state, ChainStore& chains, scenarios::Sharing sharing) {
    constexpr int bits_within_chain = 24;
    std::vector<Member> members;
    for (Chain& chain : chains) {
        for (int position = 0; position < std::ssize(chain.vnfs); ++position) {
            Vnf& vnf = chain.vnfs[position];
            vnf.backup = Vnf::Backup::none;
            const int within_chain = sharing == scenarios::Sharing::dedicated ? position : vnf.type;
            const std::uint64_t owner = (static_cast<std::uint64_t>(chain.number) << bits_within_chain) + within_chain;
            if (state.is_up(vnf.host)) members.push_back({owner, vnf.host, &vnf});
        }
    }
    std::ranges::stable_sort(members, {}, [](const Member& member) { return std::pair(member.owner, member.node); });
    return members;
}

}  // namespace

BackupProvisioning::BackupProvisioning(World& world, LiveReach& reach, const std::atomic<bool>* stop)
    : config_(world.config()),
      state_(world.state),
      chains_(world.chains),
      reach_(reach),
      pools_(world.pools),
      solver_(solvers::find_solver(config_.backup.solver)),
      random_(world.solver_seeds),
      plan_(world.plan) {
    options_.tolerate = config_.backup.tolerate;
    options_.work = config_.backup.budget.work;
    options_.time_limit_s = config_.backup.budget.time_limit_s;
    options_.stop = stop;
    instance_.limit = reach.limit();
}

void BackupProvisioning::replan() {
    if (config_.backup.sharing == scenarios::Sharing::global) {
        plan_shared();
    } else {
        plan_private();
    }
}

void BackupProvisioning::plan_shared() {
    describe_vnfs(state_, chains_, static_cast<int>(config_.workload.types.size()), instance_);
    if (std::exchange(instance_links_version_, state_.links_version()) != state_.links_version()) {
        instance_.links = reach_.links();
    }
    options_.seed = random_();
    options_.previous = plan_.pools.empty() ? nullptr : &plan_;
    plan_ = solver_->solve(instance_, reach_.reach(), options_);
    if (!plan_.exists) return;
    if (config_.audit) {
        if (const auto fault = solvers::find_plan_fault(instance_, plan_, solver_->splits)) {
            throw std::logic_error("audit: the plan is not valid: " + *fault);
        }
    }
    pools_.install(plan_, {}, state_);
    assign_vnfs();
}

void BackupProvisioning::assign_vnfs() {
    const std::vector<solvers::Assignment>& assignments = plan_.assignments;
    const int count = static_cast<int>(assignments.size());
    first_assignment_.assign(instance_.vnf_counts.size(), -1);
    unassigned_.resize(count);
    for (int index = count - 1; index >= 0; --index) {
        first_assignment_[assignments[index].node * instance_.type_count + assignments[index].type] = index;
        unassigned_[index] = assignments[index].count;
    }
    for (Chain& chain : chains_) {
        for (Vnf& vnf : chain.vnfs) {
            int& next = first_assignment_[vnf.host * instance_.type_count + vnf.type];
            vnf.assignment = next;
            vnf.backup = next >= 0 ? Vnf::Backup::synchronized : Vnf::Backup::none;
            if (next < 0 || --unassigned_[next] > 0) continue;
            const bool has_more =
                next + 1 < count && assignments[next + 1].node == vnf.host && assignments[next + 1].type == vnf.type;
            next = has_more ? next + 1 : -1;
        }
    }
}

void BackupProvisioning::plan_private() {
    std::vector<Member> members = running_members(state_, chains_, config_.backup.sharing);
    std::vector<std::uint64_t> owners;
    std::vector<solvers::FamilyGroup> groups;
    for (Member& member : members) {
        if (owners.empty() || owners.back() != member.owner) owners.push_back(member.owner);
        member.family = static_cast<int>(owners.size()) - 1;
        if (groups.empty() || groups.back().family != member.family || groups.back().node != member.node) {
            groups.push_back({member.family, member.node, 0});
        }
        ++groups.back().count;
    }
    std::vector<int> free_slots(state_.node_count());
    for (int node = 0; node < state_.node_count(); ++node) {
        if (state_.is_up(node)) free_slots[node] = state_.room(node) + state_.backups(node);
    }
    plan_ = solvers::plan_private_backups(groups, free_slots, reach_.reach(), config_.backup.tolerate);
    pools_.install(plan_, owners, state_);

    for (int index = 0; index < std::ssize(plan_.assignments); ++index) {
        const solvers::Assignment& planned = plan_.assignments[index];
        auto member = std::ranges::lower_bound(members, std::pair(planned.type, planned.node), {},
                                               [](const Member& other) { return std::pair(other.family, other.node); });
        while (member->vnf->backup != Vnf::Backup::none) ++member;
        for (int left = planned.count; left > 0; --left, ++member) {
            member->vnf->assignment = index;
            member->vnf->backup = Vnf::Backup::synchronized;
        }
    }
}

}  // namespace understudy::sim
