#include "sim/simulation.hpp"

#include "sim/event_loop.hpp"
#include "sim/state/interrupted.hpp"

namespace understudy::sim {

RunRecord simulate(const scenarios::Scenario& scenario, int replication, const Recorder& recorder,
                   const std::atomic<bool>* stop, Plugins* plugins) {
    World world(scenario, replication);
    EventLoop loop(world, recorder, stop, plugins);
    loop.begin();
    while (loop.step()) throw_if_stopped(stop);
    return loop.finish();
}

}  // namespace understudy::sim
