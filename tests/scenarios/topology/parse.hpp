#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string>

#include "scenarios/topology/topology_file.hpp"

/// Reads `text` as the file `f`.
inline understudy::scenarios::Topology parse(const std::string& text,
                                             understudy::scenarios::TopologySource source = {}) {
    source.file = "f";
    return parse_topology(text, source);
}

/// The links as `a-b c-d`.
inline std::string links_of(const understudy::scenarios::Topology& topology) {
    std::vector<std::string> links;
    links.reserve(topology.links.size());
    for (const auto& link : topology.links)
        links.push_back(topology.nodes[link.a].id + "-" + topology.nodes[link.b].id);
    return fmt::to_string(fmt::join(links, " "));
}

inline std::string lines(const std::vector<std::string>& texts) { return fmt::to_string(fmt::join(texts, "\n")); }
