#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "scenarios/config/setting.hpp"

namespace understudy::files {

/// Ids of nodes, or names of types, in their written order.
struct NameIndex {
    std::string kind;  ///< what messages call one
    std::vector<std::string> names{};
    std::unordered_map<std::string, int> positions{};

    // These throw an InputError at `place`.
    void add(const scenarios::Setting& place);
    int find(const scenarios::Setting& place, const std::string& name) const;
    int find(const scenarios::Setting& place) const { return find(place, place.text()); }
};

}  // namespace understudy::files
