#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sim/campaign/plugin_host.hpp"
#include "sim/files/plan_file.hpp"

// Bad input is an InputError throughout.
namespace understudy::actions {

/// As typed.
struct SolveFlags {
    std::optional<std::string> tolerate;
    std::optional<std::string> time_limit;
    std::optional<std::string> work;
    std::optional<std::string> seed;
};

/// `options`, with what the flags change.
solvers::SolveOptions apply_flags(const SolveFlags& flags, solvers::SolveOptions options);

/// The name of one of our solvers, or a plug-in's reference. Without a name given, the default.
std::string resolve_solver(const std::optional<std::string>& given, solvers::Tolerance tolerate);

/// `name` is resolved, and must outlive the solver. A plug-in needs the `host`, and is loaded.
solvers::Solver load_solver(const std::string& name, const files::InstanceFile& file, solvers::Tolerance tolerate,
                            campaign::PluginHost* host);

/// Throws if it is `groups` and the instance has none.
void check_groups(const files::InstanceFile& file, solvers::Tolerance tolerate);

/// Why a plug-in that does not split cannot plan beyond one failure.
std::string must_split(std::string_view label);

/// The solver's plan, recounted.
files::SolvedPlan solve_instance(const files::InstanceFile& file, const solvers::Solver& solver,
                                 solvers::SolveOptions options);

solvers::Verdict verify_proposal(const files::InstanceFile& file, const solvers::ProposedPlan& plan,
                                 solvers::Tolerance tolerate);

}  // namespace understudy::actions
