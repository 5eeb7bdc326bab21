#include "scenarios/text/heading.hpp"

#include <algorithm>

#include "scenarios/text/strings.hpp"
#include "scenarios/text/units.hpp"

namespace understudy::scenarios {
namespace {

/// Where the last word starts: after a space, `_` or `-`, or at a capital in `delayMs`.
std::size_t last_word(std::string_view text) {
    std::size_t start = text.find_last_of(" _-") + 1;
    for (std::size_t at = start + 1; at < text.size(); ++at) {
        if (text[at - 1] >= 'a' && text[at] >= 'A' && text[at] <= 'Z') start = at;
    }
    return start;
}

/// Other single letters name an axis or an end, as in `pos_y`.
bool is_unit_suffix(std::string_view word) {
    const std::string lower = lower_case(word);
    return lower.size() == 1 ? lower == "s" || lower == "h" || lower == "d" : lower == "km" || is_unit(word);
}

}  // namespace

Heading::Heading(std::string_view text) : written(trim(text)) {
    text = written;
    const std::size_t bracket = text.find_last_of("([");
    if (bracket != std::string_view::npos && bracket > 0 && (text.ends_with(')') || text.ends_with(']'))) {
        unit = trim(text.substr(bracket + 1, text.size() - bracket - 2));
        text = text.substr(0, bracket);
    } else if (const std::size_t start = last_word(text); start > 0 && is_unit_suffix(text.substr(start))) {
        unit = text.substr(start);
        text = text.substr(0, start);
    }
    name = fold_name(text);
}

int Heading::rank_in(std::string_view names) const {
    for (int rank = 0; !names.empty(); ++rank) {
        const std::string_view first = names.substr(0, names.find(' '));
        if (first == name) return rank;
        names.remove_prefix(std::min(names.size(), first.size() + 1));
    }
    return -1;
}

}  // namespace understudy::scenarios
