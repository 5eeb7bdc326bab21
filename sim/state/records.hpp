#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <string_view>

#include "sim/state/chain.hpp"

namespace understudy::sim {

/// Quantities of the state at one moment. Money is for an hour.
struct Levels {
    double primaries = 0;
    double chains = 0;
    double chains_down = 0;
    double nodes_down = 0;
    double backups = 0;
    double protected_vnfs = 0;
    double unprotected_vnfs = 0;
    double sync_hops = 0;  ///< summed over the protected VNFs, like the next three
    double sync_delay_ns = 0;
    double extra_sync_links = 0;
    double sync_link_hops = 0;
    double revenue = 0;
    double chain_cost = 0;
    double backup_cost = 0;

    void add(const Levels& levels, double weight);
};

inline void Levels::add(const Levels& levels, double weight) {
    primaries += weight * levels.primaries;
    chains += weight * levels.chains;
    chains_down += weight * levels.chains_down;
    nodes_down += weight * levels.nodes_down;
    backups += weight * levels.backups;
    protected_vnfs += weight * levels.protected_vnfs;
    unprotected_vnfs += weight * levels.unprotected_vnfs;
    sync_hops += weight * levels.sync_hops;
    sync_delay_ns += weight * levels.sync_delay_ns;
    extra_sync_links += weight * levels.extra_sync_links;
    sync_link_hops += weight * levels.sync_link_hops;
    revenue += weight * levels.revenue;
    chain_cost += weight * levels.chain_cost;
    backup_cost += weight * levels.backup_cost;
}

using CountByCause = std::array<std::int64_t, cause_count>;

/// What happened in one replication after its warm-up.
struct RunRecord {
    int nodes = 0;
    std::int64_t slots = 0;
    Levels integrals;  ///< over counted time, in microseconds

    std::int64_t arrivals = 0;
    std::int64_t accepted = 0;
    CountByCause refused{};

    std::int64_t failures = 0;
    std::int64_t failures_skipped = 0;
    std::int64_t chains_hit = 0;
    std::int64_t chains_survived = 0;
    CountByCause lost{};
    std::int64_t undecided = 0;
    std::int64_t retried = 0;
    std::int64_t transit_hit = 0;
    std::int64_t transit_survived = 0;
    std::int64_t transit_undecided = 0;
    double recovery_s = 0;  ///< summed over the survivors
    double transit_recovery_s = 0;
    std::map<Time, std::int64_t> recovery_times;  ///< survivors by their time, to five digits

    std::int64_t plans = 0;
    std::int64_t plans_proven = 0;
    std::int64_t plans_missing = 0;
    std::int64_t backups_started = 0;
    std::int64_t backups_stopped = 0;
    std::int64_t resyncs = 0;

    std::int64_t lost_to(Cause cause) const { return lost[static_cast<std::size_t>(cause)]; }
    std::int64_t refused_for(Cause cause) const { return refused[static_cast<std::size_t>(cause)]; }
};

struct Sample {
    Time time{};
    std::int64_t slots = 0;
    Levels levels;
};

struct FailureRecord {
    Time time{};
    Time repair{};
    std::string_view element;
    std::string_view kind;
    int chains_hit = 0;
    int chains_survived = 0;
};

/// Receives rows as they happen, in order of time, so that no run has to keep them. Either may be empty.
struct Recorder {
    std::function<void(const Sample&)> sample;
    std::function<void(const FailureRecord&)> failure;
};

}  // namespace understudy::sim
