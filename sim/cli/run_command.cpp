// `run` and `sweep`, which differ only in their experiment.
#include <fmt/format.h>
#include <unistd.h>

#include <charconv>
#include <cstdio>
#include <utility>

#include "scenarios/text/messages.hpp"
#include "sim/actions/progress.hpp"
#include "sim/actions/studies.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/python.hpp"
#include "sim/cli/study_flags.hpp"
#include "sim/cli/summary_text.hpp"
#include "sim/state/interrupted.hpp"

namespace understudy::cli {
namespace {

using campaign::Experiment;

/// On a terminal, the bar is wiped at the end.
class ConsoleProgress {
public:
    ConsoleProgress() = default;
    ConsoleProgress(const ConsoleProgress&) = delete;
    ConsoleProgress& operator=(const ConsoleProgress&) = delete;
    ~ConsoleProgress() { wipe(); }

    void show(campaign::WorkQueue::Count count) { progress_.show(count.done, count.total); }

    void wipe() {
        if (std::exchange(is_drawn_, false)) std::fputs("\r\x1b[K", stderr);
    }

private:
    bool on_terminal_ = ::isatty(STDERR_FILENO) != 0;
    bool is_drawn_ = false;
    actions::Progress progress_{on_terminal_, [this](const std::string& line) {
                                    is_drawn_ = on_terminal_;
                                    std::fputs(line.c_str(), stderr);  // a full log must not end the campaign
                                }};
};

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
    options.jobs = actions::choose_jobs(invocation.value("jobs"));
    options.save_instances = invocation.has("save-instances");
    options.command_line = invocation.command_line;
    options.stop = invocation.stop;
    const auto [study, scenarios] = load_study(invocation, experiment, RunsPlugins::yes);
    if (!study.plugin_uses().empty()) {
        options.plugins = &need_plugin_host(invocation);
        actions::load_plugins(study, *options.plugins);
    }

    campaign::Summary summary;
    try {
        ConsoleProgress progress;
        if (!invocation.has("quiet"))
            options.progress = [&](campaign::WorkQueue::Count count) { progress.show(count); };
        options.warn = [&](const std::string& message) {
            progress.wipe();
            warn(message);
        };
        summary = actions::run_study(study, scenarios, options);
    } catch (const sim::Interrupted&) {
        fmt::print(stderr, "understudy: interrupted; finished replications are kept in {}, and --resume goes on\n",
                   options.out);
        return exit_interrupted;
    }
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
