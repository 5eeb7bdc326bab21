#include "scenarios/workload.hpp"

#include <boost/random/exponential_distribution.hpp>
#include <cmath>
#include <numbers>

namespace understudy::scenarios {
namespace {

std::int64_t nearest(double value) {
    return static_cast<std::int64_t>(value + 0.5);  // NOLINT(bugprone-incorrect-roundings): never negative
}

/// Any node but `other`, unless that is the only one.
int node_apart_from(int other, int node_count, double chance) {
    const int node = static_cast<int>(chance * (node_count - 1));
    return node_count == 1 || node < other ? node : node + 1;
}

}  // namespace

double slot_seconds_per_request(const WorkloadConfig& workload) {
    double total = 0;
    for (const ChainClass& chains : workload.classes) {
        total += chains.share * chains.length.mean() * chains.instances.mean() * chains.lifetime.mean() / 1e6;
    }
    return total;
}

double arrival_rate(const WorkloadConfig& workload, double total_slots) {
    // Little's law.
    return workload.arrival_rate.value_or(workload.utilization * total_slots / slot_seconds_per_request(workload));
}

Workload::Workload(const Scenario& scenario, const Network& network, int replication, Experiment experiment)
    : scenario_(scenario),
      node_count_(network.node_count()),
      replication_(replication),
      timed_(experiment == Experiment::run),
      arrivals_(scenario.config.seed, replication, Purpose::arrivals) {
    const WorkloadConfig& workload = scenario.config.workload;
    const double peak = workload.arrivals == Arrivals::daily ? 1 + workload.amplitude : 1;
    const double rate = peak * arrival_rate(workload, static_cast<double>(network.total_slots()));
    mean_gap_us_ = rate > 0 ? 1e6 / rate : std::numeric_limits<double>::infinity();
    request_.number = -1;
    advance();
}

void Workload::advance() {
    ++request_.number;
    if (!scenario_.requests) {
        request_.arrival = timed_ ? next_arrival() : Time{};
        draw_request(nullptr);
    } else if (request_.number < std::ssize(*scenario_.requests)) {
        const TracedRequest& traced = (*scenario_.requests)[request_.number];
        request_.arrival = traced.arrival;
        draw_request(&traced);
    } else {
        request_.arrival = never;
    }
}

Time Workload::next_arrival() {
    constexpr double day_us = 86400e6;
    const WorkloadConfig& workload = scenario_.config.workload;
    while (true) {
        clock_us_ += mean_gap_us_ * boost::random::exponential_distribution<>()(arrivals_);
        if (!(clock_us_ < static_cast<double>(never.count()))) return never;
        if (workload.arrivals != Arrivals::daily) break;
        // Thinning: keep a candidate drawn at the peak rate with the chance rate / peak rate.
        const double phase = 2 * std::numbers::pi * (clock_us_ - static_cast<double>(workload.peak.count())) / day_us;
        if (arrivals_.unit() * (1 + workload.amplitude) < 1 + workload.amplitude * std::cos(phase)) break;
    }
    return Time(nearest(clock_us_));
}

const ChainClass& Workload::draw_class(Random& random) const {
    const std::vector<ChainClass>& classes = scenario_.config.workload.classes;
    double left = random.unit();
    for (const ChainClass& chains : classes) {
        left -= chains.share;
        if (left < 0) return chains;
    }
    return classes.back();
}

void Workload::draw_request(const TracedRequest* traced) {
    Random random(scenario_.config.seed, replication_, Purpose::requests, request_.number);
    const ChainClass& chains = draw_class(random);
    request_.source = random.below(node_count_);
    const double other_end = random.unit();
    request_.destination = node_apart_from(request_.source, node_count_, other_end);
    request_.lifetime = Time(nearest(chains.lifetime.draw(random)));
    request_.bandwidth = nearest(chains.bandwidth.draw(random));
    request_.max_delay = Delay(nearest(chains.max_delay.draw(random)));
    request_.revenue = chains.revenue.draw(random);
    const auto drawn_length = static_cast<std::size_t>(chains.length.draw(random));

    if (traced != nullptr) {
        if (traced->source) request_.destination = node_apart_from(*traced->source, node_count_, other_end);
        if (traced->destination) request_.source = node_apart_from(*traced->destination, node_count_, other_end);
        request_.source = traced->source.value_or(request_.source);
        request_.destination = traced->destination.value_or(request_.destination);
        request_.lifetime = traced->lifetime.value_or(request_.lifetime);
        request_.bandwidth = traced->bandwidth.value_or(request_.bandwidth);
        request_.max_delay = traced->max_delay.value_or(request_.max_delay);
        request_.revenue = traced->revenue.value_or(request_.revenue);
    }

    const std::vector<int>& order =
        traced != nullptr && !traced->functions.empty() ? traced->functions : chains.functions;
    const int type_count = static_cast<int>(scenario_.config.workload.types.size());
    request_.functions.resize(order.empty() ? drawn_length : order.size());
    request_.vms = 0;
    for (std::size_t position = 0; position < request_.functions.size(); ++position) {
        Request::Function& function = request_.functions[position];
        const int drawn_type = random.below(type_count);
        function = {order.empty() ? drawn_type : order[position], static_cast<int>(chains.instances.draw(random))};
        if (traced != nullptr && traced->instances) function.instances = *traced->instances;
        request_.vms += function.instances;
    }
}

}  // namespace understudy::scenarios
