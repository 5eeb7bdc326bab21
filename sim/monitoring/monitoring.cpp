#include "sim/monitoring/monitoring.hpp"

#include <algorithm>

namespace understudy::sim {

void Monitoring::mark_and_fail(const Blow& blow) {
    if (const int link = blow.element->link; link >= 0) {
        if (state_.is_usable(link)) link_failures_[link] = blow.failure;
        state_.fail_link(link);
    }
    for (const int node : blow.element->nodes) {
        const bool was_up = state_.is_up(node);
        state_.fail_node(node);
        if (!was_up) continue;
        node_failures_[node] = blow.failure;
        if (state_.forwards(node)) continue;
        for (const NetworkState::Arc& arc : state_.arcs(node)) link_failures_[arc.link] = blow.failure;
    }
}

std::int64_t Monitoring::fail(std::span<const Blow> blows) {
    ++world_.last_report;
    node_failures_.assign(state_.node_count(), no_failure);
    link_failures_.assign(state_.network().link_count(), no_failure);
    for (const Blow& blow : blows) mark_and_fail(blow);
    for (Chain& chain : chains_) {
        if (chain.state == Chain::State::working || chain.awaits_outcome()) strike(chain);
    }
    return world_.last_report;
}

void Monitoring::open_incident(Chain& chain, std::int64_t failure, bool lost_vnf) {
    chain.incident = {lost_vnf, false, failure, 0, world_.now, world_.now, ledger_.is_counted(failure)};
    ledger_.open(chain.incident);
}

void Monitoring::lose_endpoint(Chain& chain, std::int64_t failure) {
    if (chain.state == Chain::State::working) open_incident(chain, failure, false);
    ledger_.withdraw(chain.incident);
    if (!chain.incident.is_lost) {
        ledger_.lost_endpoint(failure);
        chain.incident.counted = ledger_.is_counted(failure);
        chain.incident.is_lost = true;
    }
    close_incident(chain, Chain::State::down);
}

void Monitoring::strike(Chain& chain) {
    for (const int end : {chain.source, chain.destination}) {
        if (!state_.forwards(end)) return lose_endpoint(chain, node_failures_[end]);
    }
    std::int64_t failure = no_failure;
    for (const Vnf& vnf : chain.vnfs) failure = std::max(failure, node_failures_[vnf.host]);
    const bool lost_vnf = failure != no_failure;
    if (!lost_vnf) {
        for (const int link : chain.route) failure = std::max(failure, link_failures_[link]);
    }
    if (failure == no_failure) return;

    Incident& incident = chain.incident;
    if (chain.state == Chain::State::working) {
        open_incident(chain, failure, lost_vnf);
    } else if (lost_vnf && !incident.lost_vnf && !incident.is_lost) {
        ledger_.withdraw(incident);
        incident.lost_vnf = true;
        incident.failure = failure;
        incident.counted = ledger_.is_counted(failure);
        incident.since = world_.now;
        ledger_.open(incident);
    }
    incident.report = world_.last_report;
    chains_.set_state(chain, Chain::State::hit);
}

void Monitoring::repair(const scenarios::FailingElement& element) {
    if (element.link >= 0) state_.repair_link(element.link);
    for (const int node : element.nodes) state_.repair_node(node);
    for (Chain& chain : chains_) {
        if (chain.state == Chain::State::hit) reassess(chain);
        if (chain.state == Chain::State::down && is_whole(chain)) chains_.set_state(chain, Chain::State::working);
    }
}

/// A repair came before the report.
void Monitoring::reassess(Chain& chain) {
    Incident& incident = chain.incident;
    const bool whole = is_whole(chain);
    if (incident.lost_vnf && !incident.moved_vnf && !lacks_vnf(chain)) {
        // Its VNFs are back by repair alone, which says nothing about backups. A path may still be at stake.
        ledger_.undecided(incident);
        if (whole && world_.now >= incident.ready) return close_incident(chain, Chain::State::working);
        incident.lost_vnf = false;
        ledger_.open(incident);
    }
    if (!whole) return;
    if (world_.now < incident.ready) return chains_.set_state(chain, Chain::State::recovering);
    if (incident.moved_vnf) {
        ledger_.survived(incident, world_.now);
    } else {
        ledger_.undecided(incident);
    }
    close_incident(chain, Chain::State::working);
}

std::vector<Chain*> Monitoring::report(std::int64_t number) {
    std::vector<Chain*> broken;
    for (Chain& chain : chains_) {
        if (chain.state == Chain::State::hit && chain.incident.report == number) broken.push_back(&chain);
    }
    std::ranges::sort(broken, {}, &Chain::number);
    return broken;
}

std::vector<Chain*> Monitoring::worth_a_retry() {
    std::vector<Chain*> down;
    for (Chain& chain : chains_) {
        if (chain.state == Chain::State::down && state_.forwards(chain.source) && state_.forwards(chain.destination))
            down.push_back(&chain);
    }
    std::ranges::sort(down, {}, &Chain::number);
    return down;
}

void Monitoring::lose(Chain& chain, Cause cause) {
    ledger_.lost(chain.incident, cause);
    chain.incident.is_lost = true;
    close_incident(chain, Chain::State::down);
}

void Monitoring::await_recovery(Chain& chain, Time ready) {
    chain.incident.moved_vnf = chain.incident.lost_vnf;
    // What was started before the chain went down is void.
    chain.incident.ready = chain.state == Chain::State::down ? ready : std::max(chain.incident.ready, ready);
    chains_.set_state(chain, Chain::State::recovering);
}

void Monitoring::finish_recoveries() {
    for (Chain& chain : chains_) {
        if (chain.state != Chain::State::recovering || chain.incident.ready > world_.now) continue;
        ledger_.survived(chain.incident, world_.now);
        close_incident(chain, Chain::State::working);
    }
}

void Monitoring::abandon(const Chain& chain) {
    if (chain.awaits_outcome()) ledger_.undecided(chain.incident);
}

void Monitoring::close_incident(Chain& chain, Chain::State state) {
    for (Vnf& vnf : chain.vnfs) {
        if (vnf.backup == Vnf::Backup::moving) vnf.backup = Vnf::Backup::spent;
    }
    chains_.set_state(chain, state);
}

bool Monitoring::lacks_vnf(const Chain& chain) const {
    return std::ranges::any_of(chain.vnfs, [&](const Vnf& vnf) { return !state_.runs(vnf); });
}

bool Monitoring::is_whole(const Chain& chain) const {
    // A source or destination that does not forward has no usable link, or else hosts the whole chain.
    return !lacks_vnf(chain) && std::ranges::all_of(chain.route, [&](int link) { return state_.is_usable(link); });
}

}  // namespace understudy::sim
