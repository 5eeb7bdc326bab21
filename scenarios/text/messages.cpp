#include "scenarios/text/messages.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <numeric>

namespace understudy::scenarios {
namespace {

constexpr std::size_t longest_shown = 60;

/// Levenshtein distance, blind to letter case.
std::size_t edit_distance(std::string_view from, std::string_view to) {
    const auto lower = [](unsigned char letter) { return std::tolower(letter); };
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t replaced = diagonal + (lower(letter) == lower(to[j - 1]) ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

std::string printable(std::string_view text) {
    std::size_t shown = std::min(text.size(), longest_shown);
    while (shown < text.size() && (text[shown] & 0xC0) == 0x80) ++shown;  // never cut inside a UTF-8 character
    std::string result;
    for (const unsigned char letter : text.substr(0, shown)) {
        result += letter < 0x20 || letter == 0x7F ? fmt::format("\\x{:02x}", letter) : std::string(1, letter);
    }
    return result + (shown < text.size() ? "..." : "");
}

}  // namespace

std::string suggest(std::string_view unknown, const std::vector<std::string>& allowed) {
    constexpr std::size_t most_listed = 24;
    unknown = unknown.substr(0, longest_shown);
    const std::string* nearest = nullptr;
    std::size_t least = std::max<std::size_t>(2, unknown.size() / 2) + 1;
    for (const std::string& name : allowed) {
        const std::size_t distance = edit_distance(unknown, std::string_view(name).substr(0, longest_shown));
        if (distance < least) {
            least = distance;
            nearest = &name;
        }
    }
    const std::string guess = nearest ? fmt::format("did you mean {}?", in_quotes(*nearest)) : "";
    if (allowed.empty() || allowed.size() > most_listed) return nearest ? guess : "no known name is near it";
    std::vector<std::string> names(allowed.size());
    std::ranges::transform(allowed, names.begin(), printable);
    return fmt::format("{}{}: {}", guess, nearest ? " Allowed" : "allowed", fmt::join(names, ", "));
}

bool is_misspelling(std::string_view name, std::string_view meant) {
    return edit_distance(name.substr(0, longest_shown), meant) <= std::min<std::size_t>(2, meant.size() / 4);
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string some_of(const std::vector<std::string>& names) {
    constexpr std::size_t most_shown = 8;
    std::string list;
    for (std::size_t i = 0; i < std::min(names.size(), most_shown); ++i)
        list += (i > 0 ? ", " : "") + in_quotes(names[i]);
    return names.size() > most_shown ? fmt::format("{} and {} more", list, names.size() - most_shown) : list;
}

std::string in_quotes(std::string_view text) { return "'" + printable(text) + "'"; }

}  // namespace understudy::scenarios
