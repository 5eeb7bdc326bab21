#include <fmt/format.h>

#include "sim/cli/commands.hpp"
#include "sim/cli/study_flags.hpp"

namespace understudy::cli {
namespace {

int check(const Invocation& invocation) {
    const bool sweeps = invocation.has("sweep");
    const campaign::Study study =
        load_study(invocation, sweeps ? campaign::Experiment::sweep : campaign::Experiment::run, RunsPlugins::no).study;
    std::int64_t plans = 0;
    for (const campaign::Variant& variant : study.variants) {
        const scenarios::SweepConfig& sweep = variant.config.sweep;
        plans += variant.config.replications * std::ssize(sweep.utilization) * std::ssize(sweep.solvers);
    }
    // As comments, so that the output is itself a config.
    fmt::print("{}# run: {} scenario{}, {} runs in all\n# sweep: {} plans\n", study.to_yaml(), study.variants.size(),
               study.variants.size() == 1 ? "" : "s", study.run_count(), plans);
    return exit_done;
}

}  // namespace

Command check_command() {
    return {"check",
            "Check a config and its files; print it with the defaults, and the number of runs.",
            {"CONFIG"},
            study_flags({{"sweep", "", "check it for 'sweep' instead of 'run'"}}),
            "understudy check study.yaml --set 'vary.backup.max_hops=[1, 2, 3]'",
            check};
}

}  // namespace understudy::cli
