#pragma once

#include <atomic>
#include <exception>

#include "scenarios/scenario.hpp"
#include "sim/records.hpp"

namespace understudy::sim {

/// The stop flag was set before the work was done.
class Interrupted : public std::exception {
public:
    const char* what() const noexcept override { return "interrupted"; }
};

inline void throw_if_stopped(const std::atomic<bool>* stop) {
    if (stop != nullptr && stop->load(std::memory_order_relaxed)) throw Interrupted();
}

/// Runs one replication. The result depends on the scenario and the replication's number alone.
RunRecord simulate(const scenarios::Scenario& scenario, int replication, const Recorder& recorder = {},
                   const std::atomic<bool>* stop = nullptr);

}  // namespace understudy::sim
