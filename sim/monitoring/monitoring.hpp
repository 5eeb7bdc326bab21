#pragma once

#include <span>
#include <vector>

#include "scenarios/failure_schedule.hpp"
#include "sim/monitoring/outcome_ledger.hpp"
#include "sim/state/chain_store.hpp"
#include "sim/state/network_state.hpp"

namespace understudy::sim {

/// The paper's monitoring module: knows what each failure and repair does to each chain, and follows every incident
/// to its outcome.
class Monitoring {
public:
    struct Blow {
        const scenarios::FailingElement* element = nullptr;
        std::int64_t failure = 0;  ///< its number in the ledger
    };

    Monitoring(NetworkState& state, ChainStore& chains, OutcomeLedger& ledger);

    /// Fails the elements together. Returns the number of the report that will announce them.
    std::int64_t fail(std::span<const Blow> blows, Time now);
    void repair(const scenarios::FailingElement& element, Time now);

    /// The chains that a report hands to rerouting, oldest first. One that was hit again waits for the later report.
    std::vector<Chain*> report(std::int64_t number);

    void lose(Chain& chain, Cause cause);

    /// What rerouting started for the chain serves at `ready`.
    void await_recovery(Chain& chain, Time ready);

    /// Puts back in service the chains that are ready now.
    void finish_recoveries(Time now);

    /// The chain departs, or the run ends.
    void abandon(const Chain& chain);

private:
    static constexpr std::int64_t no_failure = -1;

    void mark_and_fail(const Blow& blow);
    void strike(Chain& chain, Time now);
    void reassess(Chain& chain, Time now);
    void close_incident(Chain& chain, Chain::State state);
    bool lacks_vnf(const Chain& chain) const;
    bool is_whole(const Chain& chain) const;

    NetworkState& state_;
    ChainStore& chains_;
    OutcomeLedger& ledger_;
    std::int64_t last_report_ = 0;
    // The failure that has just taken each node or link down.
    std::vector<std::int64_t> node_failures_;
    std::vector<std::int64_t> link_failures_;
};

}  // namespace understudy::sim
