#pragma once

#include <initializer_list>
#include <utility>
#include <vector>

#include "scenarios/text/table.hpp"
#include "scenarios/topology/topology_builder.hpp"

namespace understudy::scenarios {

/// The columns of a table that are attributes of its nodes or links.
class AttributeColumns {
public:
    /// Looks at all but the `id_columns`, and notes which it has no use for.
    AttributeColumns(const Table& table, std::initializer_list<int> id_columns, Vocabulary& vocabulary,
                     TopologyBuilder& builder);

    /// Sets the attributes of the table's current row.
    void fill(Element& element, Table& table) const;

private:
    std::vector<std::pair<int, const Meaning*>> columns_;
};

}  // namespace understudy::scenarios
