#pragma once

#include <cstdint>
#include <vector>

#include "scenarios/text/units.hpp"

namespace understudy::sim {

using scenarios::Bandwidth;
using scenarios::Delay;
using scenarios::Time;

/// Why a chain was lost or a request refused. Where several wants of a backup apply, the first one counts.
enum class Cause {
    no_backup,
    backup_down,
    backup_taken,
    no_path,
    no_bandwidth,
    delay,
    no_slot,
    endpoint,
    unprofitable
};
inline constexpr std::size_t cause_count = static_cast<std::size_t>(Cause::unprofitable) + 1;

/// One VM of a chain.
struct Vnf {
    enum class Backup : std::uint8_t {
        none,
        synchronized,
        moving,  ///< it was failed over and is not serving yet, so its other backups still hold its state
        spent,
    };

    int type = 0;
    int host = 0;
    int assignment = 0;  ///< in the BackupPools, unless `backup` is none
    Backup backup = Backup::none;
};

/// What happened to a chain between a failure and its outcome.
struct Incident {
    bool lost_vnf = false;  ///< else it only lost a path
    bool moved_vnf = false;
    std::int64_t failure = 0;  ///< the one that the outcome is counted under
    std::int64_t report = 0;   ///< the monitoring report that it waits for
    Time since{};
    Time ready{};  ///< when what rerouting started will serve
};

struct Chain {
    enum class State : std::uint8_t {
        absent,
        working,
        hit,         ///< broken, and not reported yet
        recovering,  ///< rerouted, and not serving yet
        down,        ///< not recovered
    };

    State state = State::absent;
    int source = 0;
    int destination = 0;
    std::vector<Vnf> vnfs;   ///< in the order in which traffic visits them
    std::vector<int> route;  ///< links from source to destination; one may appear several times
    std::int64_t number = 0;
    Bandwidth bandwidth = 0;
    Delay max_delay{};
    double revenue = 0;  ///< for an hour
    Incident incident;

    bool awaits_outcome() const { return state == State::hit || state == State::recovering; }
};

}  // namespace understudy::sim
