#pragma once

#include <atomic>
#include <vector>

#include "sim/state/world.hpp"
#include "solvers/contract/solver.hpp"

namespace understudy::sim {

/// The paper's backup provisioning module: plans backups for the running VNFs, and installs the plan.
class BackupProvisioning {
public:
    BackupProvisioning(World& world, LiveReach& reach, const std::atomic<bool>* stop);

    /// Leaves the new plan in the world. If it does not exist, the old one stays in force.
    void replan();

private:
    void plan_shared();
    void plan_private();
    void assign_vnfs();

    const scenarios::Config& config_;
    NetworkState& state_;
    ChainStore& chains_;
    LiveReach& reach_;
    BackupPools& pools_;
    const solvers::Solver* solver_;
    solvers::SolveOptions options_;
    scenarios::Random& random_;
    solvers::Instance instance_;
    std::int64_t instance_links_version_ = -1;
    solvers::Plan& plan_;
    std::vector<int> first_assignment_;  ///< by node, then type
    std::vector<int> unassigned_;        ///< by assignment
};

}  // namespace understudy::sim
