#include "sim/campaign/layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>

namespace understudy::campaign {
namespace {

constexpr std::string_view first_line = "understudy journal 1\n";

std::string with_empty_cells(std::string_view rows, std::size_t cells) {
    std::string wider;
    bool quoted = false;
    for (const char letter : rows) {
        quoted = quoted != (letter == '"');
        if (letter == '\n' && !quoted) wider.append(cells, ',');
        wider += letter;
    }
    return wider;
}

/// An observation is two numbers, each followed by a space.
std::string with_missing_observations(std::string_view text, std::size_t kept, std::size_t added) {
    std::string wider;
    std::size_t numbers = 0;
    for (const char letter : text) {
        wider += letter;
        if (letter != ' ' || ++numbers < 2 * kept) continue;
        for (std::size_t count = 0; count < added; ++count) wider += "nan 1 ";
        numbers = 0;
    }
    return wider;
}

std::string line_of(const RowTable& table, const std::string& lead, std::size_t columns) {
    return fmt::format("{}: {},{}\n", table.file, lead, fmt::join(std::span(table.columns).first(columns), ","));
}

}  // namespace

std::string Migration::apply(const std::string& stream, std::string bytes) const {
    if (const auto cells = added_cells_.find(stream); cells != added_cells_.end()) {
        return with_empty_cells(bytes, cells->second);
    }
    if (const auto change = observations_.find(stream); change != observations_.end()) {
        return with_missing_observations(bytes, change->second.kept, change->second.added);
    }
    return bytes;
}

std::string Layout::text() const {
    std::string text(first_line);
    for (const RowTable& table : tables_) text += line_of(table, lead_, table.columns.size());
    return text;
}

std::optional<Migration> Layout::migration_from(std::string_view earlier) const {
    if (!earlier.starts_with(first_line)) return std::nullopt;
    earlier.remove_prefix(first_line.size());
    Migration migration;
    while (!earlier.empty()) {
        const auto table = std::ranges::find(tables_, earlier.substr(0, earlier.find(':')), &RowTable::file);
        if (table == tables_.end()) return std::nullopt;
        std::size_t kept = table->columns.size();
        while (kept > 0 && !earlier.starts_with(line_of(*table, lead_, kept))) --kept;
        if (kept == 0) return std::nullopt;
        earlier.remove_prefix(line_of(*table, lead_, kept).size());

        const std::span added = std::span(table->columns).subspan(kept);
        const std::size_t added_metrics = std::ranges::count_if(
            added, [&](const std::string& column) { return std::ranges::count(table->metrics, column) > 0; });
        if (!added.empty()) migration.added_cells_[table->file] = added.size();
        if (added_metrics > 0) {
            migration.observations_[table->observations] = {table->metrics.size() - added_metrics, added_metrics};
        }
    }
    return migration;
}

}  // namespace understudy::campaign
