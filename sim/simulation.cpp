#include "sim/simulation.hpp"

#include <algorithm>

#include "scenarios/failure_schedule.hpp"
#include "scenarios/workload.hpp"
#include "sim/backups/backup_provisioning.hpp"
#include "sim/monitoring/monitoring.hpp"
#include "sim/provisioning/chain_provisioning.hpp"
#include "sim/rerouting/rerouting.hpp"
#include "sim/state/audit.hpp"
#include "sim/state/event_queue.hpp"
#include "sim/state/interrupted.hpp"

namespace understudy::sim {
namespace {

/// The event loop: it keeps the time, and passes each event to the modules that it concerns.
class Simulation {
public:
    Simulation(const scenarios::Scenario& scenario, int replication, const Recorder& recorder,
               const std::atomic<bool>* stop)
        : config_(scenario.config),
          recorder_(recorder),
          stop_(stop),
          network_(scenarios::draw_network(scenario, replication)),
          workload_(scenario, network_, replication),
          failures_(scenario, network_, replication),
          state_(network_, config_.failures.scope),
          router_(state_),
          reach_(state_, config_.backup),
          pools_(state_, reach_, config_.backup.sharing != scenarios::Sharing::global),
          ledger_(record_, recorder),
          provisioning_(state_, chains_, make_embedder(config_.embedder, {router_, config_.seed, replication})),
          monitoring_(state_, chains_, ledger_),
          rerouting_(config_.recovery, state_, router_, pools_),
          backups_(config_, replication, state_, chains_, reach_, pools_, stop) {
        record_.nodes = network_.node_count();
        record_.slots = network_.total_slots();
    }

    RunRecord run() {
        events_.schedule(config_.end(), EventKind::end);
        schedule(workload_.next().arrival, EventKind::arrival);
        schedule(failures_.next().down, EventKind::failure);
        if (config_.backup.enabled() && config_.backup.period) schedule(Time{}, EventKind::plan);
        // Mid-interval, so that with the default period a sample is not always taken just after a plan.
        if (recorder_.sample) schedule(config_.warmup + config_.sample_interval / 2, EventKind::sample);
        while (true) {
            const Event event = events_.pop();
            advance_to(event.time);
            if (event.kind() == EventKind::end) break;
            handle(event);
            // A new plan could erase a backup that is about to be used.
            if (plan_due_ && !ledger_.awaits_failover()) replan();
            throw_if_stopped(stop_);
            if (config_.audit) audit_state(state_, chains_, pools_);
        }
        finish();
        return std::move(record_);
    }

private:
    void schedule(Time time, EventKind kind, std::int64_t subject = 0) {
        if (time < config_.end()) events_.schedule(time, kind, subject);
    }

    bool is_counted() const { return now_ >= config_.warmup; }

    Levels levels() const {
        const NetworkState::Totals& network = state_.totals();
        const BackupPools::Totals& sync = pools_.totals();
        const auto level = [](std::int64_t count) { return static_cast<double>(count); };
        return {.primaries = level(network.primaries),
                .chains = level(chains_.present()),
                .chains_down = level(chains_.present() - chains_.working()),
                .nodes_down = level(network.nodes_down),
                .backups = level(network.running_backups),
                .protected_vnfs = level(sync.protected_vnfs),
                .unprotected_vnfs = level(network.running_primaries - sync.protected_vnfs),
                .sync_hops = level(sync.hops),
                .sync_delay_ns = sync.delay_ns,
                .extra_sync_links = level(sync.extra_links),
                .sync_link_hops = level(sync.link_hops),
                .revenue = chains_.revenue(),
                .chain_cost = chains_.present() == 0 ? 0 : network.chain_cost,
                .backup_cost = network.running_backups == 0 ? 0 : network.backup_cost};
    }

    void advance_to(Time time) {
        if (!is_counted()) churn_before_ = pools_.churn();
        const Time counted = time - std::max(now_, config_.warmup);
        if (counted > Time{}) record_.integrals.add(levels(), static_cast<double>(counted.count()));
        now_ = time;
    }

    void handle(const Event& event) {
        switch (event.kind()) {
            case EventKind::departure: return depart(static_cast<int>(event.subject));
            case EventKind::recovery: return finish_recovery();
            case EventKind::repair: return repair(static_cast<int>(event.subject));
            case EventKind::failure: return fail();
            case EventKind::report: return report(event.subject);
            case EventKind::arrival: return arrive();
            case EventKind::plan: plan_due_ = true; return schedule(now_ + *config_.backup.period, EventKind::plan);
            case EventKind::sample:
                recorder_.sample({now_, record_.slots, levels()});
                return schedule(now_ + config_.sample_interval, EventKind::sample);
            case EventKind::end: return;
        }
    }

    void note_change() { plan_due_ = plan_due_ || (!config_.backup.period && config_.backup.enabled()); }

    void arrive() {
        const scenarios::Request& request = workload_.next();
        const std::variant<int, Cause> answer = provisioning_.admit(request);
        const int* place = std::get_if<int>(&answer);
        if (place != nullptr) {
            schedule(now_ + request.lifetime, EventKind::departure, *place);
            note_change();
        }
        if (is_counted()) {
            ++record_.arrivals;
            ++(place != nullptr ? record_.accepted
                                : record_.refused[static_cast<std::size_t>(std::get<Cause>(answer))]);
        }
        workload_.advance();
        schedule(workload_.next().arrival, EventKind::arrival);
    }

    void depart(int place) {
        monitoring_.abandon(chains_[place]);
        pools_.forget(chains_[place]);
        provisioning_.release(place);
        note_change();
    }

    /// Takes all the failures of this instant together.
    void fail() {
        ledger_.flush();
        std::vector<Monitoring::Blow> blows;
        for (; failures_.next().down == now_; failures_.advance()) {
            const scenarios::Failure& failure = failures_.next();
            const bool counted = is_counted() && !failure.inherited;
            if (failure.skipped) {
                record_.failures_skipped += counted ? 1 : 0;
                continue;
            }
            const scenarios::FailingElement& element = failures_.element(failure.element);
            blows.push_back({&element, ledger_.add_failure({now_, failure.up, element.name, element.kind}, counted)});
            schedule(failure.up, EventKind::repair, failure.element);
        }
        schedule(failures_.next().down, EventKind::failure);
        if (blows.empty()) return;
        schedule(now_ + config_.recovery.detection, EventKind::report, monitoring_.fail(blows, now_));
        pools_.refresh();
    }

    void report(std::int64_t number) {
        std::vector<Time> ready_times;
        for (const Rerouting::Outcome& outcome : rerouting_.recover(monitoring_.report(number))) {
            if (outcome.loss) {
                monitoring_.lose(*outcome.chain, *outcome.loss);
                continue;
            }
            const Time ready = now_ + outcome.duration;
            monitoring_.await_recovery(*outcome.chain, ready);
            if (std::ranges::find(ready_times, ready) == ready_times.end()) ready_times.push_back(ready);
        }
        for (const Time ready : ready_times) schedule(ready, EventKind::recovery);
        note_change();
    }

    void finish_recovery() {
        monitoring_.finish_recoveries(now_);
        note_change();
    }

    void repair(int element) {
        monitoring_.repair(failures_.element(element), now_);
        pools_.refresh();
        note_change();
    }

    void replan() {
        plan_due_ = false;
        const solvers::Plan& plan = backups_.replan();
        if (!is_counted()) return;
        ++record_.plans;
        record_.plans_proven += plan.status == solvers::Status::optimal ? 1 : 0;
        record_.plans_missing += plan.exists ? 0 : 1;
    }

    void finish() {
        for (const Chain& chain : chains_) monitoring_.abandon(chain);
        ledger_.flush();
        record_.backups_started = pools_.churn().started - churn_before_.started;
        record_.backups_stopped = pools_.churn().stopped - churn_before_.stopped;
        if (!config_.audit) return;
        audit_record(record_);
        for (int place = 0; place < chains_.size(); ++place) {
            if (chains_[place].state == Chain::State::absent) continue;
            pools_.forget(chains_[place]);
            provisioning_.release(place);
        }
        if (config_.backup.enabled()) backups_.replan();
        audit_empty(state_);
    }

    const scenarios::Config& config_;
    const Recorder& recorder_;
    const std::atomic<bool>* stop_;

    const scenarios::Network network_;
    scenarios::Workload workload_;
    scenarios::FailureSchedule failures_;

    NetworkState state_;
    ChainStore chains_;
    Router router_;
    LiveReach reach_;
    BackupPools pools_;
    RunRecord record_;
    OutcomeLedger ledger_;

    ChainProvisioning provisioning_;
    Monitoring monitoring_;
    Rerouting rerouting_;
    BackupProvisioning backups_;

    EventQueue events_;
    Time now_{};
    bool plan_due_ = false;
    BackupPools::Churn churn_before_;  ///< at the end of the warm-up
};

}  // namespace

RunRecord simulate(const scenarios::Scenario& scenario, int replication, const Recorder& recorder,
                   const std::atomic<bool>* stop) {
    return Simulation(scenario, replication, recorder, stop).run();
}

}  // namespace understudy::sim
