#include "sim/files/name_index.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenarios/text/messages.hpp"

namespace understudy::files {

void NameIndex::add(const scenarios::Setting& place) {
    const std::string& name = place.text();
    if (name.empty()) place.fail("a name cannot be empty");
    if (!positions.try_emplace(name, static_cast<int>(names.size())).second) {
        place.fail(scenarios::in_quotes(name) + " is given twice");
    }
    names.push_back(name);
}

int NameIndex::find(const scenarios::Setting& place, const std::string& name) const {
    const auto found = positions.find(name);
    if (found == positions.end()) {
        const bool accented = std::ranges::any_of(name, [](unsigned char byte) { return byte >= 0x80; });
        place.fail(fmt::format("unknown {} {}{}; {}", kind, scenarios::in_quotes(name),
                               accented ? " (accents must be encoded alike)" : "", scenarios::suggest(name, names)));
    }
    return found->second;
}

}  // namespace understudy::files
