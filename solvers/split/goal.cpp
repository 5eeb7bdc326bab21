#include "solvers/split/goal.hpp"

#include <numeric>

namespace understudy::solvers::split {
namespace {

std::vector<int> shortfalls(const Layout& layout, int tolerate) {
    const Instance& instance = layout.instance();
    std::vector<int> worst(instance.vnf_counts.size());
    for (int node = 0; node < instance.node_count(); ++node) {
        for (int type = 0; type < instance.type_count; ++type) {
            layout.for_each_unmet(node, type, tolerate, [&](const Need& need, double deficit) {
                int& owners = worst[layout.owner(need)];
                owners = std::max(owners, static_cast<int>(deficit));
            });
        }
    }
    return worst;
}

}  // namespace

Goal::Goal(const Layout& empty, int failures) : tolerate(failures) {
    Layout everything = empty;
    for (int host = 0; host < empty.instance().node_count(); ++host) {
        for (int type = 0; type < empty.instance().type_count; ++type) everything.resize(host, type, empty.room(host));
    }
    unavoidable = shortfalls(everything, tolerate);
    total_unavoidable = std::accumulate(unavoidable.begin(), unavoidable.end(), 0L);
}

Candidate::Candidate(Layout pools, const Goal& goal)
    : layout(std::move(pools)), excess(shortfalls(layout, goal.tolerate)) {
    for (int group = 0; group < std::ssize(excess); ++group) {
        excess[group] = std::max(0, excess[group] - goal.unavoidable[group]);
        total_excess += excess[group];
    }
}

}  // namespace understudy::solvers::split
