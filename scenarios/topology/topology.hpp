#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "scenarios/text/units.hpp"

namespace understudy::scenarios {

/// A graph as a file or a generator gives it. What it leaves open, the config's defaults fill in.
struct Topology {
    struct Position {
        double x = 0;  ///< longitude, if the topology is `geographic`
        double y = 0;
    };

    struct Node {
        std::string id;
        std::string label;
        std::optional<Position> position;
        bool junction = false;  ///< the file marks it as a junction or as external
        std::optional<int> slots;
        std::optional<double> slot_price;
    };

    /// No self-loops, and at most one link for a pair of nodes.
    struct Link {
        int a = 0;
        int b = 0;
        Bandwidth stated_bandwidth = 0;  ///< summed over the parallel edges that state one
        int unstated_edges = 1;          ///< parallel edges that state none; each adds the default
        std::optional<Delay> delay;      ///< stated, or from the distance
        std::optional<double> price;
    };

    std::vector<Node> nodes;
    std::vector<Link> links;
    std::string format;  ///< of the file, such as `GraphML`
    bool geographic = false;
    std::vector<std::string> notes;     ///< what was merged, dropped or defaulted
    std::vector<std::string> warnings;  ///< such as a disconnected network
};

/// Finds nodes by id, or else by a unique label.
class NodeIndex {
public:
    explicit NodeIndex(const std::vector<Topology::Node>& nodes);

    /// Throws ValueError if the name is unknown, or is a label of several nodes.
    int find(std::string_view name) const;

private:
    std::unordered_map<std::string, int> ids_;
    std::unordered_map<std::string, std::vector<int>> labels_;
};

}  // namespace understudy::scenarios
