#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace understudy::scenarios {

/// The end of a message about an unknown name: "did you mean 'x'?" if one is near, and the allowed names if they are
/// few.
std::string suggest(std::string_view unknown, const std::vector<std::string>& allowed);

/// The user's text in quotes for a message: cut short if long, with control characters escaped.
std::string in_quotes(std::string_view text);

}  // namespace understudy::scenarios
