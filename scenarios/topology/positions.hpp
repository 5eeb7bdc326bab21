#pragma once

#include <optional>
#include <vector>

#include "scenarios/topology/element.hpp"

namespace understudy::scenarios {

/// At two thirds of the speed of light.
inline constexpr double nanoseconds_per_km = 1e9 / (299'792.458 * 2 / 3);

/// Whether these can be a longitude and a latitude. Longitudes from 0 to 360 are in use, too.
bool is_on_the_globe(const Topology::Position& at);

double great_circle_km(const Topology::Position& from, const Topology::Position& to);

/// A node's coordinates by how the file names them, since only the whole file can tell whether they are degrees.
struct Coordinates {
    std::optional<Topology::Position> degrees;
    std::optional<Topology::Position> unnamed;  ///< a bare pair, which may be either
    std::optional<Topology::Position> drawn;    ///< x and y

    /// Takes over those that the node gives. Throws InputError.
    void read(const Element& node);
};

/// The length that a file states for a link between two nodes, in any unit.
struct StatedLength {
    int a = 0;
    int b = 0;
    double length = 0;
};

/// Sets the nodes' positions and `geographic`, and notes why. Throws InputError.
void place_nodes(Topology& topology, const std::vector<Coordinates>& coordinates,
                 const std::vector<StatedLength>& lengths, const TopologySource& source);

}  // namespace understudy::scenarios
