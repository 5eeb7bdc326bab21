#include "sim/campaign/campaign.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>

#include "sim/campaign/tables.hpp"
#include "sim/campaign/version.hpp"
#include "sim/state/interrupted.hpp"

namespace understudy::campaign {
namespace {

/// Calls `work` on several threads, until all return. If one throws, the others are halted and its exception is passed
/// on.
void run_workers(int jobs, const std::function<void(const std::atomic<bool>&)>& work,
                 const std::function<bool()>& should_halt) {
    std::atomic<bool> halt{false};
    const auto guarded = [&] {
        try {
            work(halt);
        } catch (const sim::Interrupted&) {  // NOLINT(bugprone-empty-catch): whoever halted it reports why
        } catch (...) {
            halt = true;
            throw;
        }
    };
    std::vector<std::future<void>> workers;
    try {
        try {
            while (std::ssize(workers) < jobs) workers.push_back(std::async(std::launch::async, guarded));
        } catch (const std::system_error&) {
            if (workers.empty()) throw;  // else the threads that the system allows do all the work
        }
        for (const std::future<void>& worker : workers) {
            while (worker.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
                if (should_halt()) halt = true;
            }
        }
    } catch (...) {
        halt = true;
        throw;
    }
    for (std::future<void>& worker : workers) worker.get();
    sim::throw_if_stopped(&halt);
}

}  // namespace

Summary run_campaign(const Study& study, const std::vector<scenarios::Scenario>& scenarios,
                     const CampaignOptions& options) {
    sim::throw_if_stopped(options.stop);  // before --force removes anything
    const std::unique_ptr<Procedure> procedure = make_procedure(study, options.save_instances);
    Manifest manifest = describe_campaign(study, options.save_instances);
    manifest.command_line = options.command_line;
    manifest.shard = options.shard;
    manifest.files = table_files(*procedure, options.shard);
    ResultsFolder folder(options.out, std::move(manifest), options.if_exists);
    if (!folder.resumed_commit().empty() && folder.resumed_commit() != commit()) {
        options.warn(
            fmt::format("these results were begun by commit {}, and this is {}", folder.resumed_commit(), commit()));
    }
    Journal journal(folder.journal(), describe_layout(study, *procedure), Journal::Access::append);
    if (journal.migrated_units() > 0) options.warn(migration_note(journal.migrated_units()));
    Stopping stopping(study, *procedure, journal);
    WorkQueue queue(study, journal, stopping, options.shard);
    const WorkQueue::Count before = queue.count();
    if (before.done < before.total) folder.remove_tables();
    options.progress(before);

    const auto work = [&](const std::atomic<bool>& halt) {
        while (const std::optional<Unit> unit = queue.take()) {
            UnitWriter writer(journal, *unit);
            procedure->perform(*unit, scenarios[unit->variant], writer, &halt);
            // A solver that was halted gave another plan than it would have.
            sim::throw_if_stopped(&halt);
            writer.complete();
            queue.finish(*unit);
        }
    };
    run_workers(static_cast<int>(std::min<std::int64_t>(options.jobs, before.total - before.done)), work, [&] {
        options.progress(queue.count());
        return options.stop != nullptr && options.stop->load();
    });
    options.progress(queue.count());
    journal.sync();
    Summary summary = write_tables(study, *procedure, journal, options.shard, folder, options.stop);
    folder.mark_complete();
    return summary;
}

}  // namespace understudy::campaign
