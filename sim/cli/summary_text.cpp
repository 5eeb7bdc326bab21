#include "sim/cli/summary_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "sim/actions/summary_warnings.hpp"
#include "solvers/catalog.hpp"

namespace understudy::cli {
namespace {

using actions::printable;
using campaign::Experiment;
using campaign::Summary;
using Cells = std::vector<std::string>;

std::string fixed(double number, int decimals) {
    return std::isnan(number) ? "-" : fmt::format("{:.{}f}", number, decimals);
}

std::string with_interval(const analysis::Estimate& estimate, int decimals) {
    if (std::isnan(estimate.low)) return fixed(estimate.value, decimals);
    return fmt::format("{} [{}, {}]", fixed(estimate.value, decimals), fixed(estimate.low, decimals),
                       fixed(estimate.high, decimals));
}

std::size_t width_of(const std::string& text) {
    return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

/// The first `text_columns` are aligned left, the others right.
std::string aligned(const std::vector<Cells>& rows, std::size_t text_columns) {
    std::vector<std::size_t> widths(rows.front().size());
    for (const Cells& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column)
            widths[column] = std::max(widths[column], width_of(row[column]));
    }
    std::string text;
    for (const Cells& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            const std::string padding(widths[column] - width_of(row[column]), ' ');
            text += column < text_columns ? printable(row[column]) + padding : padding + row[column];
            text += column + 1 < row.size() ? "  " : "\n";
        }
    }
    return text;
}

bool is_beyond_paper(const Summary::Row& row) {
    const solvers::Solver* ours = solvers::find_solver(row.series.solver);
    return ours != nullptr && ours->splits;
}

Cells run_cells(const Summary& summary, const Summary::Row& row) {
    const auto mean = [&](const char* metric, int decimals) { return fixed(summary.of(row, metric).value, decimals); };
    return {std::to_string(row.replications), mean("acceptance_rate", 3),
            mean("utilization", 3),           with_interval(summary.of(row, "survival_rate"), 4),
            mean("mean_backups", 1),          mean("mean_sync_hops", 2),
            mean("availability", 5)};
}

Cells sweep_cells(const Summary& summary, const Summary::Row& row) {
    const auto mean = [&](const char* metric, int decimals) { return fixed(summary.of(row, metric).value, decimals); };
    return {row.series.scenario,       row.series.solver + (is_beyond_paper(row) ? "*" : ""),
            mean("utilization", 3),    with_interval(summary.of(row, "backups"), 1),
            mean("unprotected", 1),    mean("fully_protected", 2),
            mean("mean_sync_hops", 2), mean("proven", 2)};
}

constexpr std::size_t most_summary_rows = 64;

std::string class_text(const campaign::Study& study, const Summary& summary) {
    std::vector<Cells> table{study.varied_columns};
    table[0].insert(table[0].end(), {"class", "accepted", "survival", "availability", "within target [95 %]"});
    for (const Summary::ClassRow& row :
         std::span(summary.classes).first(std::min(most_summary_rows, summary.classes.size()))) {
        const auto mean = [&](const char* metric, int decimals) {
            return fixed(row.estimates.at(metric).value, decimals);
        };
        Cells& cells = table.emplace_back(study.variants[row.variant].cells);
        cells.insert(cells.end(), {row.name, mean("acceptance_rate", 3), mean("survival_rate", 4),
                                   mean("availability", 6), with_interval(row.estimates.at("sla_rate"), 4)});
    }
    const std::size_t more = summary.classes.size() + 1 - table.size();
    return "\n" + aligned(table, study.varied_columns.size() + 1) +
           (more > 0 ? fmt::format("... and {} more in class-summary.csv\n", more) : "");
}

}  // namespace

std::string summary_text(const campaign::Study& study, const Summary& summary) {
    const bool sweeps = study.experiment == Experiment::sweep;
    const bool names_base = !sweeps && study.varied_columns.empty();
    std::vector<Cells> table{names_base ? Cells{"scenario"} : study.varied_columns};
    const std::size_t text_columns = table.front().size() + (sweeps ? 2 : 0);
    const auto extend = [&](const Cells& cells) {
        table.back().insert(table.back().end(), cells.begin(), cells.end());
    };
    extend(sweeps ? Cells{"load", "solver", "utilization", "backups [95 %]", "unprotected", "fully protected",
                          "sync hops", "proven"}
                  : Cells{"n", "accepted", "utilization", "survival [95 %]", "backups", "sync hops", "availability"});
    for (const Summary::Row& row : std::span(summary.rows).first(std::min(most_summary_rows, summary.rows.size()))) {
        table.push_back(names_base ? Cells{row.series.scenario} : study.variants[row.variant].cells);
        extend(sweeps ? sweep_cells(summary, row) : run_cells(summary, row));
    }
    std::string text = aligned(table, text_columns);
    if (summary.rows.size() > most_summary_rows)
        text += fmt::format("... and {} more in summary.csv\n", summary.rows.size() - most_summary_rows);
    if (std::ranges::any_of(summary.rows, is_beyond_paper))
        text += "* beyond the paper: a node's VNFs may use several hosts\n";
    return summary.classes.empty() ? text : text + class_text(study, summary);
}

}  // namespace understudy::cli
