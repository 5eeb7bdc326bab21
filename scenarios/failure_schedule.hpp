#pragma once

#include <functional>
#include <memory>
#include <queue>
#include <string>
#include <tuple>
#include <vector>

#include "scenarios/network.hpp"
#include "scenarios/scenario.hpp"

namespace understudy::scenarios {

/// Something that fails as a whole: a node, a group of nodes, or a link.
struct FailingElement {
    std::string name;
    std::string_view kind;
    std::vector<int> nodes;
    int link = -1;
};

struct Failure {
    int element = 0;
    Time down = never;
    Time up = never;
    bool inherited = false;  ///< it began before time zero
    bool skipped = false;    ///< under `single`, it fell due while another node was down
};

/// The failures of one replication, in order of time. They depend on nothing that the simulation does.
class FailureSchedule {
public:
    FailureSchedule(const Scenario& scenario, const Network& network, int replication);

    const FailingElement& element(int index) const { return (*elements_)[index]; }

    /// Its `down` is `never` once there are no more.
    const Failure& next() const { return next_; }
    void advance();

private:
    struct Cycle {
        int element = 0;
        const FailureCycle* times = nullptr;
        Random random;
        Failure due;
    };

    void start_cycle(int element, const FailureCycle& times, Random random);
    void schedule(int cycle, Time down, Time downtime);

    const Scenario& scenario_;
    /// The nodes first, by their index. Copies share them, so a view of a name outlives the original.
    std::shared_ptr<std::vector<FailingElement>> elements_ = std::make_shared<std::vector<FailingElement>>();
    std::vector<Cycle> cycles_;
    std::priority_queue<std::pair<Time, int>, std::vector<std::pair<Time, int>>, std::greater<>> due_cycles_;
    std::size_t next_outage_ = 0;
    Time some_node_down_until_{};
    Failure next_;
};

}  // namespace understudy::scenarios
