#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_map>
#include <unordered_set>

#include "scenarios/text/limits.hpp"
#include "scenarios/text/messages.hpp"
#include "scenarios/text/strings.hpp"
#include "scenarios/topology/attribute_columns.hpp"
#include "scenarios/topology/formats.hpp"

namespace understudy::scenarios {
namespace {

constexpr Column source_column{"source src from sourcenode sourceid fromnode fromnodeid node1 nodea", true};
constexpr Column target_column{"target dst to destination dest targetnode targetid tonode tonodeid node2 nodeb", true};
constexpr std::array columns{source_column, target_column};

constexpr std::string_view header_advice = "add a header that names the columns, such as source,target";

/// Adds links whose ends are in the node table if there is one, and else are new nodes.
class Links {
public:
    explicit Links(TopologyBuilder& builder) : builder_(builder) {
        if (builder.source().node_table.empty()) return;
        read_node_table(builder);
        listed_.emplace(builder.nodes());
    }

    void add(std::string_view from, std::string_view to, const Element& link) {
        builder_.add_link(id(from, link), id(to, link), link);
    }

private:
    std::string_view id(std::string_view name, const Element& link) const {
        if (!listed_ || name.empty()) return name;
        try {
            return builder_.nodes()[listed_->find(name)].id;
        } catch (const ValueError& error) {
            builder_.fail(link.line(), fmt::format("the node table must list every node: {}", error.what()));
        }
    }

    TopologyBuilder& builder_;
    std::optional<NodeIndex> listed_;
};

void read_with_header(Table& table, Links& links, TopologyBuilder& builder) {
    const int source = *table.index_of(source_column);
    const int target = *table.index_of(target_column);
    const AttributeColumns attributes(table, {source, target}, builder.link_vocabulary(), builder);
    while (table.next()) {
        Element link = builder.new_link(table.place().line);
        attributes.fill(link, table);
        links.add(table.cell(source), table.cell(target), link);
    }
}

/// What the rows after the first have in common.
struct Survey {
    std::unordered_set<std::string> names;
    std::size_t rows = 0;
    bool has_zero_diagonal = true;
};

Survey survey(Table table) {
    Survey found;
    // Past the limits the builder refuses the file, whatever its first row is.
    while (found.rows < max_links && found.names.size() <= max_nodes && table.next()) {
        found.names.emplace(table.cell(0));
        found.names.emplace(table.cell(1));
        const std::string_view diagonal = table.cell(static_cast<int>(++found.rows));
        found.has_zero_diagonal &= !diagonal.empty() && diagonal.find_first_not_of("0.") == std::string_view::npos;
    }
    return found;
}

std::string_view stem(std::string_view name) { return name.substr(0, name.find_last_not_of("0123456789") + 1); }

/// Whether the table's current row, its first, is a link rather than a title or a header with names of its own.
/// Throws if that cannot be told.
bool starts_with_link(const Table& table, TopologyBuilder& builder) {
    const std::string first(table.cell(0));
    const std::string second(table.cell(1));
    const int line = table.place().line;
    const Survey rest = survey(table);
    if (rest.rows == 0) return true;
    if (rest.rows >= 2 && rest.rows + 1 == table.cells().size() && rest.has_zero_diagonal && first.starts_with('0')) {
        builder.fail(
            line, fmt::format("this looks like an adjacency matrix; list one link a row, or if it is such a list, {}",
                              header_advice));
    }
    if (first == std::to_string(rest.names.size()) && second == std::to_string(rest.rows) &&
        !(rest.names.contains(first) && rest.names.contains(second))) {
        builder.fail(
            line, fmt::format("this row is ambiguous: it may be a link, or count the nodes and links; remove it, or {}",
                              header_advice));
    }
    if (!second.empty() && (rest.names.contains(first) || rest.names.contains(second))) return true;
    // Names such as n8 and n9 are nodes if others are numbered in the same way.
    const auto is_numbered_alike = [&](const std::string& name) {
        return stem(name) == stem(first) && stem(name) != name;
    };
    if (is_numbered_alike(first) && is_numbered_alike(second) && std::ranges::any_of(rest.names, is_numbered_alike))
        return true;
    if (!all_digits(first) && std::ranges::all_of(rest.names, all_digits)) return false;
    builder.fail(
        line,
        fmt::format("this row is ambiguous: no other names {}, so it may be a title, a header or a link; {}",
                    second.empty() ? in_quotes(first) : in_quotes(first) + " or " + in_quotes(second), header_advice));
}

/// NetworkX's `{'delay': 2, 'kind': 'fibre'}`.
void read_dictionary(std::string_view dictionary, Element& link) {
    const auto unquoted = [](std::string_view text) {
        text = trim(text);
        return text.size() >= 2 && (text.front() == '\'' || text.front() == '"') ? text.substr(1, text.size() - 2)
                                                                                 : text;
    };
    for (const std::string_view item : split(dictionary, "{,}")) {
        const std::size_t colon = item.find(':');
        if (colon != std::string_view::npos)
            link.set(unquoted(item.substr(0, colon)), unquoted(item.substr(colon + 1)));
    }
}

/// Reads the cells after a link's ends, and returns how many bare numbers are among them. Such a number is the
/// attribute `column3` or so; a value with a unit says for itself what it is.
int read_unnamed_cells(Table& table, Element& link, const TopologyBuilder& builder) {
    const int width = static_cast<int>(table.cells().size());
    int bare_numbers = 0;
    for (int column = 2; column < width; ++column) {
        if (table.cell(column).empty()) continue;
        if (table.cell(column).starts_with('{')) {
            for (; column < width; ++column) read_dictionary(table.cell(column), link);
            break;
        }
        std::string value = at_place(table.place(), "", [&] { return table.number(column); });
        if (is_bare_number(value) && is_unit(table.cell(column + 1))) value += table.cell(++column);
        if (is_bare_number(value)) {
            link.set(fmt::format("column{}", column + 1), value);
            ++bare_numbers;
            continue;
        }
        const std::string unit = lower_case(trim(std::string_view(value).substr(value.find_last_of("0123456789") + 1)));
        if (unit.size() == value.size() || !is_unit(unit)) {
            builder.fail(
                link.line(),
                fmt::format(
                    "{} follows the two ends of a link, but is no number; put quotes around names with spaces, or {}",
                    in_quotes(value), header_advice));
        }
        link.set(unit.ends_with('s') && unit.find('b') == std::string::npos ? "delay" : "bandwidth", value);
    }
    return bare_numbers;
}

void read_without_header(Table& table, Links& links, TopologyBuilder& builder) {
    if (!table.next()) return;
    if (!starts_with_link(table, builder)) {
        builder.note(fmt::format("skipped line {} as a title or a header", table.place().line));
        table.next();
    }
    std::optional<int> first_bare_numbers;
    do {
        Element link = builder.new_link(table.place().line);
        if (table.cells().size() < 2)
            builder.fail(link.line(),
                         fmt::format("expected the two ends of a link, but found only {}", in_quotes(table.cell(0))));
        const int bare_numbers = read_unnamed_cells(table, link, builder);
        // Rows of changing length are an adjacency list, whose further links would be lost.
        if (bare_numbers != first_bare_numbers.value_or(bare_numbers)) {
            builder.fail(link.line(),
                         fmt::format("this row has more or fewer columns than the first; list one link a row, or {}",
                                     header_advice));
        }
        first_bare_numbers = bare_numbers;
        links.add(table.cell(0), table.cell(1), link);
    } while (table.next());
    const TopologySource& source = builder.source();
    if (first_bare_numbers > 0 && source.bandwidth_attribute.empty() && source.delay_attribute.empty()) {
        builder.warn(
            "the numbers after the ends of each link are not used; add a header, or set delay_attribute or "
            "bandwidth_attribute to column3");
    }
}

/// Where links declare their own nodes, a slip in a name makes a new node.
void warn_of_look_alikes(TopologyBuilder& builder) {
    std::unordered_map<std::string, std::string_view> first_with_key;
    for (const Topology::Node& node : builder.nodes()) {
        const auto [first, is_new] = first_with_key.try_emplace(spelling_key(node.id), node.id);
        if (is_new) continue;
        builder.warn(fmt::format("{} and {} are two nodes; if they are meant as one, spell them alike",
                                 in_quotes(first->second), in_quotes(node.id)));
        return;
    }
}

}  // namespace

void read_edge_list(std::string_view text, TopologyBuilder& builder) {
    Links links(builder);
    if (std::optional<Table> table = Table::find(text, builder.source().file, columns)) {
        read_with_header(*table, links, builder);
    } else {
        Table plain = Table::without_header(text, builder.source().file);
        read_without_header(plain, links, builder);
    }
    builder.add_linked_nodes();
    if (builder.source().node_table.empty()) warn_of_look_alikes(builder);
}

}  // namespace understudy::scenarios
