#pragma once

#include <vector>

#include "sim/state/network_state.hpp"
#include "solvers/contract/reach.hpp"

namespace understudy::sim {

/// Who can synchronize with whom over the links that are usable now.
class LiveReach {
public:
    LiveReach(const NetworkState& state, const scenarios::BackupConfig& config)
        : state_(state), limit_{config.max_hops, config.max_delay} {}

    const solvers::ReachLimit& limit() const { return limit_; }
    const solvers::Reach& reach() { return current().reach; }
    const std::vector<solvers::Link>& links() { return current().links; }

private:
    struct View {
        std::int64_t version = -1;
        std::vector<solvers::Link> links;
        solvers::Reach reach;
    };

    const View& current();

    const NetworkState& state_;
    solvers::ReachLimit limit_;
    View intact_;  ///< kept apart, since the network keeps coming back to it
    View damaged_;
};

}  // namespace understudy::sim
