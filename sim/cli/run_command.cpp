// `run` and `sweep`, which differ only in their experiment.
#include <fmt/format.h>
#include <sched.h>

#include <charconv>
#include <filesystem>
#include <thread>

#include "scenarios/text/messages.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/progress.hpp"
#include "sim/cli/study_flags.hpp"
#include "sim/cli/summary_text.hpp"
#include "sim/state/interrupted.hpp"

namespace understudy::cli {
namespace {

using campaign::Experiment;

/// Those that this process may use, which on a cluster are fewer than the machine has.
int usable_cores() {
    if (cpu_set_t cores; sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
    return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

campaign::Shard parse_shard(const std::string& text) {
    campaign::Shard shard{-1, 0};
    const char* const end = text.data() + text.size();
    const char* const slash = std::from_chars(text.data(), end, shard.index).ptr;
    if (slash == end || *slash != '/' || std::from_chars(slash + 1, end, shard.count).ptr != end || shard.index < 0 ||
        shard.index >= shard.count) {
        throw scenarios::InputError({"--shard"},
                                    scenarios::in_quotes(text) + " is not I/N with I from 0 to N - 1, such as 0/4");
    }
    return shard;
}

int run_experiment(const Invocation& invocation, Experiment experiment) {
    campaign::CampaignOptions options;
    options.out = results_path(invocation);
    options.if_exists = if_exists(invocation);
    options.shard = parse_shard(invocation.value("shard").value_or("0/1"));
    const bool is_shard = options.shard.count > 1;
    if (is_shard && !invocation.has("out"))
        options.out += "/" + shard_folder(std::to_string(options.shard.index), options.shard.count);
    options.jobs = static_cast<int>(invocation.count("jobs", 1, 4096).value_or(usable_cores()));
    options.save_instances = invocation.has("save-instances");
    options.command_line = invocation.command_line;
    options.stop = invocation.stop;
    options.warn = warn;
    const auto [study, scenarios] = load_study(invocation, experiment);

    campaign::Summary summary;
    try {
        Progress progress;
        if (!invocation.has("quiet")) {
            options.progress = [&](campaign::WorkQueue::Count count) { progress.show(count.done, count.total); };
        }
        summary = campaign::run_campaign(study, scenarios, options);
    } catch (const sim::Interrupted&) {
        fmt::print(stderr, "understudy: interrupted; finished replications are kept in {}, and --resume goes on\n",
                   options.out);
        return exit_interrupted;
    } catch (const std::system_error& error) {
        if (std::error_code ignored; !std::filesystem::exists(options.out + "/manifest.json", ignored)) throw;
        throw std::runtime_error(
            fmt::format("{}\nFinished replications are kept; mend this, then go on with --resume", error.what()));
    }
    for (const std::string& warning : summary_warnings(study, summary)) warn(warning);
    if (is_shard) {
        fmt::print("Shard {}/{} is in {}. Join all shards with 'understudy merge'.\n", options.shard.index,
                   options.shard.count, options.out);
    } else {
        fmt::print("{}Results are in {}\n", summary_text(study, summary), options.out);
    }
    return exit_done;
}

std::vector<Flag> campaign_flags() {
    return study_flags({{"out", "DIR", "the results folder (default: results/<config name>)"},
                        {"jobs", "N", "replications at once (default: one for each core)"},
                        {"resume", "", "go on with the folder's campaign, or add replications to it"},
                        {"force", "", "replace the folder's results"},
                        {"shard", "I/N", "run only part I of N, counted from 0"},
                        {"quiet", "", "show no progress and no notes"}});
}

}  // namespace

Command run_command() {
    return {"run",
            "Simulate failures: every scenario times every replication.",
            {"CONFIG"},
            campaign_flags(),
            "understudy run study.yaml --set backup.solver=bs-pull --out results/pull",
            [](const Invocation& invocation) { return run_experiment(invocation, Experiment::run); },
            true};
}

Command sweep_command() {
    std::vector<Flag> flags = campaign_flags();
    flags.push_back({"save-instances", "", "write each instance to instances/*.json"});
    return {"sweep",
            "Run the paper's experiment: fill a network to each load, and plan with each solver.",
            {"CONFIG"},
            flags,
            "understudy sweep study.yaml --set 'sweep.solvers=[bs-pull, exact]' --save-instances",
            [](const Invocation& invocation) { return run_experiment(invocation, Experiment::sweep); },
            true};
}

}  // namespace understudy::cli
