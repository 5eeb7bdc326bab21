#include "sim/state/live_reach.hpp"

namespace understudy::sim {

const LiveReach::View& LiveReach::current() {
    View& view = state_.is_intact() ? intact_ : damaged_;
    const std::int64_t version = state_.is_intact() ? 0 : state_.links_version();
    if (view.version == version) return view;
    view.version = version;
    view.links.clear();
    for (int index = 0; index < state_.network().link_count(); ++index) {
        const scenarios::Network::Link& link = state_.network().links[index];
        if (state_.is_usable(index)) view.links.push_back({link.a, link.b, link.delay});
    }
    view.reach = solvers::Reach(state_.node_count(), view.links, limit_);
    return view;
}

}  // namespace understudy::sim
