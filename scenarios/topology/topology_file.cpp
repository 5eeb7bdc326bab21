#include "scenarios/topology/topology_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "scenarios/text/strings.hpp"
#include "scenarios/text/text_file.hpp"
#include "scenarios/topology/formats.hpp"

namespace understudy::scenarios {
namespace {

struct Format {
    std::string_view name;
    bool (*recognizes)(std::string_view start);
    void (*read)(std::string_view text, TopologyBuilder& builder);
    void (*read_demands)(std::string_view text, const std::string& path, const DemandSink& add) = nullptr;
};

constexpr std::array formats{
    Format{"GraphML", is_graphml, read_graphml},
    Format{"SNDlib XML", is_sndlib_xml, read_sndlib_xml, read_sndlib_xml_demands},
    Format{"SNDlib native", is_sndlib_native, read_sndlib_native, read_sndlib_native_demands},
    Format{"node-link JSON", is_node_link, read_node_link, read_node_link_demands},
    Format{"GML", is_gml, read_gml},
};

std::string_view start_of(std::string_view text) {
    constexpr std::size_t bytes_to_recognize = 1 << 16;
    return trim(text).substr(0, bytes_to_recognize);
}

const Format* recognize(std::string_view start) {
    const auto format = std::ranges::find_if(formats, [&](const Format& each) { return each.recognizes(start); });
    return format == formats.end() ? nullptr : &*format;
}

/// Names a kind of file that we do not read, so that it is not mistaken for an edge list.
std::string_view foreign_format(std::string_view start) {
    const std::string line = lower_case(take_line(start));
    if (line.starts_with("<?xml") || line.starts_with("<!") || (line.starts_with('<') && line.ends_with('>')))
        return "XML or HTML of another kind";
    if (line.starts_with('[') && (line.size() == 1 || line[1] == '{' || line[1] == '[')) return "a JSON list";
    if (line.find("graph") != std::string::npos && line.ends_with('{')) return "Graphviz DOT";
    if (line.starts_with("*vertices") || line.starts_with("*network")) return "Pajek";
    if (line.starts_with("//") || line.starts_with("```"))
        return "text with a // comment or a Markdown fence at its top";
    if (line.starts_with("%%matrixmarket")) return "Matrix Market";
    if (line.starts_with("version https://git-lfs")) return "a Git LFS pointer, not the file itself";
    return "";
}

}  // namespace

Topology parse_topology(std::string_view text, const TopologySource& source) {
    TopologyBuilder builder(source);
    const std::string_view start = start_of(text);
    if (start.empty()) builder.fail(0, "the file is empty");
    const Format* format = recognize(start);
    if (format != nullptr) {
        format->read(text, builder);
        if (!source.node_table.empty() && !builder.nodes().empty()) read_node_table(builder);
    } else if (const std::string_view foreign = foreign_format(start); !foreign.empty()) {
        builder.fail(
            0, fmt::format("this is {}; the formats are GraphML, GML, SNDlib, node-link JSON and edge lists", foreign));
    } else {
        read_edge_list(text, builder);
    }
    Topology topology = builder.finish();
    topology.format = format == nullptr ? "edge list" : format->name;
    return topology;
}

bool read_stated_demands(std::string_view text, const std::string& path, const DemandSink& add) {
    const Format* format = recognize(start_of(text));
    if (format != nullptr && format->read_demands != nullptr) format->read_demands(text, path, add);
    return format != nullptr;
}

Topology read_topology(const TopologySource& source) { return parse_topology(read_text(source.file), source); }

}  // namespace understudy::scenarios
