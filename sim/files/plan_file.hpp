#pragma once

#include <optional>
#include <string>

#include "sim/files/instance_file.hpp"
#include "solvers/check/verification.hpp"
#include "solvers/contract/plan.hpp"

namespace understudy::files {

/// A plan and how it was made.
struct SolvedPlan {
    solvers::Plan plan;
    std::string solver;
    solvers::Tolerance tolerate = solvers::Tolerance::one;
    double seconds = 0;
    long broken_sets = 0;  ///< failures to tolerate that would lose a VNF
};

/// A plan as read, with the totals that it claims, if any.
struct PlanFile {
    solvers::ProposedPlan plan;
    std::optional<long> backups;
    std::optional<long> unprotected;
};

/// The sync figures that `solve` and `verify` both report. A mean is unset if no VNF is protected, and the delay also
/// if a link has none.
struct SyncFigures {
    std::optional<double> mean_hops;
    std::optional<double> mean_delay_s;
    double bandwidth_mbps = 0;
    long extra_links = 0;

    SyncFigures(const InstanceFile& file, const solvers::SyncCost& cost);

    /// Lines for people.
    std::string describe() const;
};

/// Reads JSON or YAML. Throws InputError, also for a node or type that the instance lacks.
PlanFile read_plan_file(const std::string& path, const InstanceFile& file);

/// What `solve --json` prints, and `read_plan_file` reads.
std::string plan_json(const InstanceFile& file, const SolvedPlan& solved);

/// What `verify --json` prints.
std::string verdict_json(const InstanceFile& file, const solvers::Verdict& verdict, solvers::Tolerance tolerate);

}  // namespace understudy::files
