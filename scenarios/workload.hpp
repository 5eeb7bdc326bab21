#pragma once

#include <vector>

#include "scenarios/network.hpp"
#include "scenarios/scenario.hpp"

namespace understudy::scenarios {

struct Request {
    struct Function {
        int type = 0;
        int instances = 1;
    };

    std::int64_t number = 0;  ///< in order of arrival
    Time arrival{};
    Time lifetime{};
    int source = 0;
    int destination = 0;
    std::vector<Function> functions;
    int vms = 0;  ///< over all functions
    Bandwidth bandwidth = 0;
    Delay max_delay = unlimited_delay;
    double revenue = 0;  ///< for each VM and hour
};

double slot_seconds_per_request(const WorkloadConfig& workload);

/// Requests a second, averaged over a day.
double arrival_rate(const WorkloadConfig& workload, double total_slots);

/// The requests of one replication. Each draws from a stream of its own, so request k is the same whatever the
/// arrival rate and whatever became of the requests before it.
class Workload {
public:
    /// A sweep has no time: it takes as many requests as it needs, whatever the rate.
    Workload(const Scenario& scenario, const Network& network, int replication,
             Experiment experiment = Experiment::run);

    /// Its `arrival` is `never` once there are no more.
    const Request& next() const { return request_; }
    void advance();

private:
    Time next_arrival();
    const ChainClass& draw_class(Random& random) const;
    void draw_request(const TracedRequest* traced);

    const Scenario& scenario_;
    int node_count_;
    int replication_;
    bool timed_;
    double mean_gap_us_ = 0;  ///< at the peak rate
    double clock_us_ = 0;
    Random arrivals_;
    Request request_;
};

}  // namespace understudy::scenarios
