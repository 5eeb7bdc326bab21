#pragma once

#include <span>
#include <vector>

#include "sim/state/world.hpp"

namespace understudy::sim {

/// The paper's monitoring module: knows what each failure and repair does to each chain, and follows every incident
/// to its outcome.
class Monitoring {
public:
    struct Blow {
        const scenarios::FailingElement* element = nullptr;
        std::int64_t failure = 0;  ///< its number in the ledger
    };

    explicit Monitoring(World& world)
        : world_(world), state_(world.state), chains_(world.chains), ledger_(world.ledger) {}

    /// Fails the elements together. Returns the number of the report that will announce them.
    std::int64_t fail(std::span<const Blow> blows);
    void repair(const scenarios::FailingElement& element);

    /// The chains that a report hands to rerouting, oldest first. One that was hit again waits for the later report.
    std::vector<Chain*> report(std::int64_t number);

    /// The chains that are down, and whose ends are not, oldest first.
    std::vector<Chain*> worth_a_retry();

    void lose(Chain& chain, Cause cause);

    /// What rerouting started for the chain serves at `ready`.
    void await_recovery(Chain& chain, Time ready);

    /// Puts back in service the chains that are ready now.
    void finish_recoveries();

    /// The chain departs, or the run ends.
    void abandon(const Chain& chain);

private:
    static constexpr std::int64_t no_failure = -1;

    void mark_and_fail(const Blow& blow);
    void strike(Chain& chain);
    void lose_endpoint(Chain& chain, std::int64_t failure);
    void open_incident(Chain& chain, std::int64_t failure, bool lost_vnf);
    void reassess(Chain& chain);
    void close_incident(Chain& chain, Chain::State state);
    bool lacks_vnf(const Chain& chain) const;
    bool is_whole(const Chain& chain) const;

    World& world_;
    NetworkState& state_;
    ChainStore& chains_;
    OutcomeLedger& ledger_;
    // The failure that has just taken each node or link down.
    std::vector<std::int64_t> node_failures_;
    std::vector<std::int64_t> link_failures_;
};

}  // namespace understudy::sim
