#include "scenarios/failure_schedule.hpp"

#include <algorithm>
#include <cmath>

namespace understudy::scenarios {
namespace {

Time as_time(double microseconds) { return Time(std::llround(microseconds)); }

/// Never zero, so that time passes in every cycle.
Time as_uptime(double microseconds) { return std::max(as_time(microseconds), Time(1)); }

}  // namespace

FailureSchedule::FailureSchedule(const Scenario& scenario, const Network& network, int replication)
    : scenario_(scenario) {
    const FailureConfig& failures = scenario.config.failures;
    const std::vector<Topology::Node>& nodes = network.topology->nodes;
    const auto stream = [&](Purpose purpose, std::size_t index) {
        return Random(scenario.config.seed, replication, purpose, index);
    };
    const auto add = [&](FailingElement element) {
        elements_->push_back(std::move(element));
        return static_cast<int>(elements_->size()) - 1;
    };

    std::vector<const FailureCycle*> node_times(nodes.size(), &failures.cycle);
    for (const FailingNodes& own : failures.nodes)
        node_times[scenario.node_index->find(own.nodes.front())] = &own.cycle;
    for (int node = 0; node < network.node_count(); ++node) {
        add({nodes[node].id, "node", {node}});
        if (failures.nodes_cycle()) start_cycle(node, *node_times[node], stream(Purpose::node_failures, node));
    }
    for (std::size_t index = 0; index < failures.groups.size(); ++index) {
        const FailingNodes& group = failures.groups[index];
        FailingElement element{group.name, "group", {}};
        for (const std::string& name : group.nodes) element.nodes.push_back(scenario.node_index->find(name));
        start_cycle(add(std::move(element)), group.cycle, stream(Purpose::group_failures, index));
    }
    for (int link = 0; failures.links && link < network.link_count(); ++link) {
        const std::string name = nodes[network.links[link].a].id + " -- " + nodes[network.links[link].b].id;
        start_cycle(add({name, "link", {}, link}), *failures.links, stream(Purpose::link_failures, link));
    }
    advance();
}

void FailureSchedule::start_cycle(int element, const FailureCycle& times, Random random) {
    if (times.uptime.mean() >= static_cast<double>(never.count())) return;
    // Starting at a stationary point keeps elements from all being new, and from failing in step.
    const bool starts_down = random.unit() * (times.uptime.mean() + times.downtime.mean()) < times.downtime.mean();
    const Time down = starts_down ? Time{} : as_uptime(times.uptime.draw_remainder(random));
    const Time downtime = as_time(starts_down ? times.downtime.draw_remainder(random) : times.downtime.draw(random));
    cycles_.push_back({element, &times, random, {}});
    schedule(static_cast<int>(cycles_.size()) - 1, down, downtime);
    cycles_.back().due.inherited = starts_down;
}

void FailureSchedule::schedule(int cycle, Time down, Time downtime) {
    if (down >= never) return;
    cycles_[cycle].due = {cycles_[cycle].element, down, std::min(down + downtime, never)};
    due_cycles_.emplace(down, cycle);
}

void FailureSchedule::advance() {
    const Time cycle_due = due_cycles_.empty() ? never : due_cycles_.top().first;
    if (scenario_.outages && next_outage_ < scenario_.outages->size() &&
        (*scenario_.outages)[next_outage_].down <= cycle_due) {
        const Outage& outage = (*scenario_.outages)[next_outage_++];
        next_ = {outage.node, outage.down, outage.up};
        return;
    }
    if (due_cycles_.empty()) {
        next_ = {};
        return;
    }
    const int index = due_cycles_.top().second;
    due_cycles_.pop();
    Cycle& cycle = cycles_[index];
    next_ = cycle.due;
    // A skipped failure keeps its place in the cycle, so `single` and `independent` share their failure times.
    const Time uptime = as_uptime(cycle.times->uptime.draw(cycle.random));
    schedule(index, next_.up + uptime, as_time(cycle.times->downtime.draw(cycle.random)));

    const FailingElement& failed = element(next_.element);
    next_.skipped = scenario_.config.failures.model == FailureModel::single && failed.kind == "node" &&
                    next_.down < some_node_down_until_;
    if (!next_.skipped && !failed.nodes.empty()) some_node_down_until_ = std::max(some_node_down_until_, next_.up);
}

}  // namespace understudy::scenarios
