#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace understudy::campaign {

/// A table whose rows the units write. Its columns follow `scenario` and the varied keys. Later versions may add
/// tables, and columns after the old ones; nothing else about a released table may change.
struct RowTable {
    std::string file;
    std::vector<std::string> columns;
    std::vector<std::string> metrics{};  ///< those of the columns that are summarized, in their order
    std::string observations{};          ///< the journal's stream of those, unrounded
};

/// Brings what an earlier version wrote up to today's columns, whose new cells stay empty.
class Migration {
public:
    /// `bytes` are whole rows of a table, or the observations of whole rows.
    std::string apply(const std::string& stream, std::string bytes) const;

private:
    friend class Layout;

    struct Observations {
        std::size_t kept = 0;
        std::size_t added = 0;
    };

    std::map<std::string, std::size_t> added_cells_;
    std::map<std::string, Observations> observations_;
};

/// The tables and columns that a journal's units are written with.
class Layout {
public:
    /// `lead` is the start of every header, as CSV.
    Layout(std::string lead, std::vector<RowTable> tables) : lead_(std::move(lead)), tables_(std::move(tables)) {}

    std::string text() const;

    /// From another layout's `text`. Unset if that has a table or column that this one lacks.
    std::optional<Migration> migration_from(std::string_view earlier) const;

private:
    std::string lead_;
    std::vector<RowTable> tables_;
};

}  // namespace understudy::campaign
