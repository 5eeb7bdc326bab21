#include "scenarios/topology/attribute_columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenarios/text/messages.hpp"

namespace understudy::scenarios {

AttributeColumns::AttributeColumns(const Table& table, std::initializer_list<int> id_columns, Vocabulary& vocabulary,
                                   TopologyBuilder& builder) {
    std::vector<std::string> unused;
    for (int column = 0; column < std::ssize(table.headings()); ++column) {
        const std::string& heading = table.headings()[column].written;
        if (heading.empty() || std::ranges::count(id_columns, column) > 0) continue;
        const Meaning* meaning = vocabulary.find(heading);
        if (meaning) columns_.emplace_back(column, meaning);
        if (!meaning || meaning->field == Field::length) unused.push_back(heading);
    }
    const std::string_view name = table.place().source == builder.source().file ? "edge list" : "node table";
    if (!unused.empty()) builder.note(fmt::format("columns of the {} that are not used: {}", name, some_of(unused)));
    if (table.rows_above_header() > 0) {
        builder.note(
            fmt::format("skipped {} above the header of the {}", counted(table.rows_above_header(), "row"), name));
    }
}

void AttributeColumns::fill(Element& element, Table& table) const {
    for (const auto& entry : columns_) {
        const Meaning* meaning = entry.second;
        if (meaning->field == Field::label || meaning->field == Field::kind) {
            element.set(meaning, table.cell(entry.first));
        } else {
            element.set(meaning, at_place(table.place(), meaning->name, [&] { return table.number(entry.first); }));
        }
    }
}

}  // namespace understudy::scenarios
