#include <fmt/format.h>
#include <fmt/ranges.h>

#include "sim/actions/flag_values.hpp"
#include "sim/actions/solving.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/tolerate_flag.hpp"
#include "sim/files/instance_file.hpp"
#include "sim/files/plan_file.hpp"
#include "solvers/check/verification.hpp"

namespace understudy::cli {
namespace {

std::string describe_break(const files::InstanceFile& file, const solvers::Break& broken) {
    std::vector<std::string> ids;
    ids.reserve(broken.failed.size());
    for (const int node : broken.failed) ids.push_back(file.nodes.names[node]);
    const std::string last = ids.back();
    ids.pop_back();
    const std::string failure =
        ids.empty() ? last + " fails" : fmt::format("{} and {} fail", fmt::join(ids, ", "), last);
    return fmt::format("when {}, there are backups for only {} of {} {} VNFs", failure, broken.backups, broken.vnfs,
                       file.types.names[broken.type]);
}

void print_verdict(const files::InstanceFile& file, const solvers::Verdict& verdict, solvers::Tolerance tolerate) {
    constexpr std::size_t most_faults = 10;
    if (verdict.holds() && verdict.stranded == 0) {
        fmt::print("The plan holds: it survives the failure of {}.\n", describe_failures(tolerate));
    } else if (verdict.holds()) {
        fmt::print("The plan holds with reach measured on the intact network.\n");
    }
    for (std::size_t index = 0; index < std::min(verdict.faults.size(), most_faults); ++index) {
        fmt::print("The plan is not valid: {}.\n", verdict.faults[index]);
    }
    if (verdict.faults.size() > most_faults) {
        fmt::print("It has {} more such faults; --json lists them all.\n", verdict.faults.size() - most_faults);
    }
    if (verdict.first_break) fmt::print("The plan breaks: {}.\n", describe_break(file, *verdict.first_break));
    if (verdict.stranded > 0) {
        const bool survivable = file.instance.limit.survivable;
        fmt::print("{}the failure of their own node would cut off the backups of {} VNF{}{}.\n",
                   survivable ? "Stranded: " : "Note: ", verdict.stranded, verdict.stranded == 1 ? "" : "s",
                   survivable ? "" : "; with 'reach: survivable' in the instance, that is a break");
    }
    fmt::print("\nfailure sets    {} tried, {} break it\n", verdict.failure_sets, verdict.broken_sets);
    fmt::print("backups         {}\nunprotected     {} of {} VNFs\n", verdict.backups, verdict.unprotected,
               solvers::total_vnfs(file.instance));
    fmt::print("{}", files::SyncFigures(file, verdict.sync).describe());
}

void compare_claim(std::string_view key, std::optional<long> claimed, long counted) {
    if (claimed && *claimed != counted) {
        fmt::print(stderr, "understudy: warning: the plan gives {} as {}, but the count is {}\n", key, *claimed,
                   counted);
    }
}

int run_verify(const Invocation& invocation) {
    const solvers::Tolerance tolerate = actions::parse_tolerance(invocation.value("tolerate").value_or("1"));
    const files::InstanceFile file = files::read_instance_file(invocation.operands[0]);
    const files::PlanFile read = files::read_plan_file(invocation.operands[1], file);
    const solvers::Verdict verdict = actions::verify_proposal(file, read.plan, tolerate);
    compare_claim("backups", read.backups, verdict.backups);
    compare_claim("unprotected", read.unprotected, verdict.unprotected);
    if (invocation.has("json")) {
        fmt::print("{}", files::verdict_json(file, verdict, tolerate));
    } else {
        print_verdict(file, verdict, tolerate);
    }
    return verdict.holds() ? exit_done : exit_failed;
}

}  // namespace

Command verify_command() {
    return {.name = "verify",
            .summary =
                "Check and score anybody's backup plan against every set of failed nodes.\n"
                "It exits 1, naming the first such set, if a failure would lose a VNF.",
            .operands = {"INSTANCE", "PLAN"},
            .flags = {tolerate_flag(), {"json", "", "print the verdict as JSON"}},
            .example = "understudy verify network.json plan.json --tolerate 2",
            .run = run_verify};
}

}  // namespace understudy::cli
