#include <fmt/format.h>
#include <sys/wait.h>

#include <array>
#include <cstdio>
#include <filesystem>

#include "analysis/atomic_file.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/python.hpp"
#include "sim/cli/study_flags.hpp"

namespace understudy::cli {
namespace {

namespace fs = std::filesystem;
using campaign::IfExists;
using scenarios::InputError;

/// One word for the shell, whatever it holds.
std::string shell_word(const std::string& text) {
    std::string word = "'";
    for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
    return word + "'";
}

/// Slurm reads `%` in the name of a log as a pattern.
std::string log_option(const fs::path& folder, const std::string& pattern) {
    std::string option = "--output=";
    for (const char letter : folder.string()) option.append(letter == '%' ? 2 : 1, letter);
    return option + "/" + pattern;
}

/// Returns the job's id.
std::string sbatch(const std::vector<std::string>& options, const fs::path& script) {
    std::string command = "sbatch --parsable";
    for (const std::string& option : options) command += " " + shell_word(option);
    FILE* const answer = ::popen((command + " " + shell_word(script.string())).c_str(), "r");
    if (answer == nullptr) analysis::throw_file_error("start", "sbatch");
    std::string id;
    for (std::array<char, 256> line{}; std::fgets(line.data(), line.size(), answer) != nullptr;) id = line.data();
    const int status = ::pclose(answer);
    id.erase(std::min(id.find_first_not_of("0123456789"), id.size()));
    constexpr int not_found = 127;
    if (WIFEXITED(status) && WEXITSTATUS(status) == not_found)
        throw std::runtime_error("sbatch is not on PATH; submit from a Slurm login node");
    if (status != 0 || id.empty()) throw std::runtime_error("sbatch refused " + script.string());
    return id;
}

/// Says now what every job would otherwise say in its log.
void check_folders(const fs::path& out, int count, const campaign::Study& study, bool saves_instances,
                   IfExists if_exists) {
    if (out.string().find('\\') != std::string::npos)
        throw InputError({"--out"}, "Slurm cannot name a log under a path with a backslash");
    if (if_exists == IfExists::refuse && (campaign::ResultsFolder::find_manifest(out) || fs::exists(out / "shards"))) {
        throw InputError({out.string()},
                         "it holds results or shards already; go on with --resume, or replace them with --force");
    }
    if (if_exists != IfExists::resume) return;
    const campaign::Manifest wanted = campaign::describe_campaign(study, saves_instances);
    for (int index = -1; index < count; ++index) {
        const fs::path folder = index < 0 ? out : out / shard_folder(std::to_string(index), count);
        if (const auto earlier = campaign::ResultsFolder::find_manifest(folder)) {
            const std::vector<std::string> differences = campaign::list_differences(*earlier, wanted, true);
            if (!differences.empty()) throw InputError({folder.string()}, "cannot resume: " + differences.front());
        }
    }
}

int submit(const Invocation& invocation) {
    if (!invocation.has("shards")) throw InputError("--shards N is missing: the number of jobs in the array");
    const auto count = static_cast<int>(*invocation.count("shards", 2, 100'000));
    const auto experiment = invocation.has("sweep") ? campaign::Experiment::sweep : campaign::Experiment::run;
    const bool saves_instances = invocation.has("save-instances");
    if (saves_instances && !invocation.has("sweep"))
        throw InputError({"--save-instances"}, "only a --sweep has instances");
    const IfExists existing = if_exists(invocation);
    const campaign::Study study = load_study(invocation, experiment, RunsPlugins::yes).study;
    const fs::path out = fs::absolute(results_path(invocation));
    check_folders(out, count, study, saves_instances, existing);

    // The jobs read a copy of the config, so that it can be edited while they wait.
    const fs::path shards = out / "shards";
    const bool is_new = fs::create_directories(shards);
    analysis::write_atomically((shards / "config.yaml").string(), study.to_yaml());
    std::string program;
    for (const std::string& word : own_command(invocation)) program += (program.empty() ? "" : " ") + shell_word(word);
    const std::string folder = shell_word(out.string());
    // A job that Slurm restarts must resume, even after --force.
    const std::string start = existing == IfExists::replace
                                  ? R"sh("$([ "${SLURM_RESTART_COUNT:-0}" = 0 ] && echo --force || echo --resume)")sh"
                                  : "--resume";
    // Slurm reads #SBATCH lines only up to the first command, so none can hide in a path.
    const std::string head = "#!/bin/sh\nset -eu\n";
    analysis::write_atomically(
        (shards / "shard.sh").string(),
        fmt::format("{}exec {} {} {}/shards/config.yaml --shard \"$SLURM_ARRAY_TASK_ID/{}\" --out {}/\"{}\" "
                    "--jobs \"${{SLURM_CPUS_PER_TASK:-1}}\" {}{}\n",
                    head, program, campaign::command_name(experiment), folder, count, folder,
                    shard_folder("$SLURM_ARRAY_TASK_ID", count), start, saves_instances ? " --save-instances" : ""));
    analysis::write_atomically(
        (shards / "merge.sh").string(),
        fmt::format("{}exec {} merge {}/{} --out {}{}\n", head, program, folder, shard_folder("*", count), folder,
                    existing == IfExists::refuse ? "" : " --force"));

    const auto with_own = [&](std::vector<std::string> options, const std::vector<std::string>& binding) {
        for (const std::string& option : invocation.values("sbatch")) options.push_back(option);
        options.insert(options.end(), binding.begin(), binding.end());
        return options;
    };
    std::string array;
    try {
        array = sbatch(with_own({"--job-name=understudy", log_option(shards, "shard-%a.log")},
                                {fmt::format("--array=0-{}", count - 1)}),
                       shards / "shard.sh");
    } catch (const std::runtime_error&) {
        // Nothing was queued, so a second try should not need --force.
        if (is_new) fs::remove_all(shards);
        throw;
    }
    fmt::print("Job array {} runs {} shards.\n", array, count);
    // After any end, not only a good one: the merge then names the shards that failed instead of waiting for ever.
    const std::string merge = sbatch(
        with_own({"--job-name=understudy-merge", log_option(shards, "merge.log")}, {"--dependency=afterany:" + array}),
        shards / "merge.sh");
    fmt::print("Job {} then merges them into {}. Logs are in {}.\n", merge, out.string(), shards.string());
    return exit_done;
}

}  // namespace

Command submit_command() {
    return {"submit",
            "Run a campaign on Slurm: a job array of shards, then their merge.",
            {"CONFIG"},
            study_flags(
                {{"shards", "N", "the number of jobs in the array"},
                 {"out", "DIR",
                  "the results folder, on a file system that all nodes share (default: results/<config name>)"},
                 {"sbatch", "OPTION", "an option for sbatch, such as --sbatch=--time=2:00:00; may be repeated", true},
                 {"sweep", "", "submit a sweep instead of a run"},
                 {"save-instances", "", "with --sweep, write each instance to instances/*.json"},
                 {"resume", "", "go on with the folder's shards, or add replications to them"},
                 {"force", "", "replace the folder's results"}}),
            "understudy submit study.yaml --shards 20 --sbatch=--cpus-per-task=8",
            submit};
}

}  // namespace understudy::cli
