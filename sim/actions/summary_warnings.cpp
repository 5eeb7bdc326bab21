#include "sim/actions/summary_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace understudy::actions {

using campaign::Experiment;
using campaign::Summary;

std::string printable(std::string text) {
    std::ranges::replace_if(text, [](unsigned char letter) { return letter < 0x20 || letter == 0x7F; }, '?');
    return text;
}

std::vector<std::string> summary_warnings(const campaign::Study& study, const Summary& summary) {
    std::vector<std::string> warnings;
    const auto warn_if = [&](const char* message, auto applies) {
        const auto first = std::ranges::find_if(summary.rows, applies);
        if (first == summary.rows.end()) return;
        warnings.push_back(fmt::format("{}{}: {}", printable(first->series.scenario),
                                       std::ranges::count_if(summary.rows, applies) > 1 ? " and others" : "", message));
    };
    const auto mean = [&](const Summary::Row& row, const char* metric) { return summary.of(row, metric).value; };
    if (study.experiment == Experiment::sweep) {
        warn_if("the embedder could not fill every network to the target; see the column reached_target",
                [&](const Summary::Row& row) { return mean(row, "reached_target") < 1; });
        warn_if("a solver gave no plan for some networks, and its means leave those out; see the column status",
                [&](const Summary::Row& row) { return summary.of(row, "backups").count < row.replications; });
        return warnings;
    }
    warn_if(
        "over 15 % of the failures were skipped because another node was down; see the column failures_skipped, and "
        "'failures.model: independent', which lets them overlap",
        [&](const Summary::Row& row) {
            return mean(row, "failures_skipped") > 0.15 * (mean(row, "failures") + mean(row, "failures_skipped"));
        });
    warn_if(
        "over 5 % of the requests were refused for want of bandwidth, so thin links set the load; see the column "
        "refused_no_bandwidth, and the keys workload.bandwidth and topology.bandwidth_attribute",
        [&](const Summary::Row& row) { return mean(row, "refused_no_bandwidth") > 0.05 * mean(row, "arrivals"); });
    warn_if("the solver sometimes gave no plan, and the old one stayed in force; see the column plans_missing",
            [&](const Summary::Row& row) { return mean(row, "plans_missing") > 0; });
    warn_if("most plans were never made, because planning waits for pending failovers; see the column plans",
            [&](const Summary::Row& row) {
                const scenarios::Config& config = study.variants[row.variant].config;
                return config.backup.enabled() && config.backup.period &&
                       2 * mean(row, "plans") < static_cast<double>(config.duration / *config.backup.period - 1);
            });
    warn_if("the cap on replications was reached before stop.half_width",
            [](const Summary::Row& row) { return row.misses_target; });
    return warnings;
}

}  // namespace understudy::actions
