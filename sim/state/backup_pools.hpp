#pragma once

#include <span>
#include <vector>

#include "sim/state/live_reach.hpp"
#include "sim/state/network_state.hpp"
#include "solvers/contract/plan.hpp"

namespace understudy::sim {

/// The backups in force, and the VNFs that synchronize with them. A plan is installed whole; then departures,
/// failures and failovers wear it down until the next one.
class BackupPools {
public:
    struct Pool {
        int host = 0;
        int family = 0;           ///< the plan's type: a VNF type, or a family of private backups
        std::uint64_t owner = 0;  ///< the same in every plan for the same family
        int idle = 0;
    };

    /// From a node to a pool that holds the state of its VNFs.
    struct SyncLink {
        int pool = 0;
        int hops = 0;
        Delay delay{};
        bool cut = false;  ///< the host is down or out of reach, so its copy of the state is stale
    };

    /// VNFs of one node and family with the same backup.
    struct Assignment {
        int node = 0;
        int first_link = 0;  ///< to their own pool; those up to `end_link` lead to other pools that may take over
        int end_link = 0;
        int vnfs = 0;
        int available = 0;  ///< backups that their own pool could give them now
    };

    /// Sums over the running VNFs that their own pool could take over now.
    struct Totals {
        std::int64_t protected_vnfs = 0;
        std::int64_t hops = 0;
        double delay_ns = 0;
        std::int64_t extra_links = 0;
        std::int64_t link_hops = 0;  ///< over all their sync links
    };

    /// Backups started and stopped since time zero. One that takes over is neither.
    struct Churn {
        std::int64_t started = 0;
        std::int64_t stopped = 0;
    };

    explicit BackupPools(bool is_private) : is_private_(is_private) {}

    /// Replaces all pools, and numbers the assignments as the plan does. `owners` is by family; empty if they are
    /// types.
    void install(const solvers::Plan& plan, std::span<const std::uint64_t> owners, NetworkState& state);

    /// Call when a chain leaves. Backups that were its alone stop.
    void forget(Chain& chain, NetworkState& state);

    /// The VNF leaves the node that its assignment is for.
    void detach(Vnf& vnf);

    /// One idle backup leaves its pool and gives up its slot. Call `refresh` after the last.
    void take(int pool, NetworkState& state);

    /// Call after failures, repairs and failovers.
    void refresh(const NetworkState& state, LiveReach& live);

    const std::vector<Pool>& pools() const { return pools_; }
    const std::vector<Assignment>& assignments() const { return assignments_; }
    std::span<const SyncLink> links_of(int assignment) const {
        return {links_.data() + assignments_[assignment].first_link, links_.data() + assignments_[assignment].end_link};
    }
    const Totals& totals() const { return totals_; }
    const Churn& churn() const { return churn_; }

private:
    void replace_pools(const solvers::Plan& plan, std::span<const std::uint64_t> owners, NetworkState& state);
    void add_link(const solvers::Assignment& planned);
    void recount(const NetworkState& state);
    void count(int assignment, int vnfs);

    bool is_private_;
    std::vector<Pool> pools_;  ///< sorted by host, then family
    std::vector<Pool> old_pools_;
    std::vector<int> first_pool_;  ///< by host
    std::vector<SyncLink> links_;
    std::vector<Assignment> assignments_;
    Totals totals_;
    Churn churn_;
};

}  // namespace understudy::sim
