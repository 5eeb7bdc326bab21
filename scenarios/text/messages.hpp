#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace understudy::scenarios {

/// The end of a message about an unknown name: "did you mean 'x'?" if one is near, and the allowed names if they are
/// few.
std::string suggest(std::string_view unknown, const std::vector<std::string>& allowed);

/// Whether `name` is one or two slips of the hand away from `meant`.
bool is_misspelling(std::string_view name, std::string_view meant);

/// A count with its noun: `1 link`, `2 links`.
std::string counted(std::size_t count, std::string_view noun);

/// The first few names in quotes, and how many more there are.
std::string some_of(const std::vector<std::string>& names);

/// The user's text in quotes for a message: cut short if long, with control characters escaped.
std::string in_quotes(std::string_view text);

}  // namespace understudy::scenarios
