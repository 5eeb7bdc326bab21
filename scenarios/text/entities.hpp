#pragma once

#include <string>
#include <string_view>

namespace understudy::scenarios {

/// Replaces `&amp;`, `&uuml;`, `&#252;` and the like. An `&` that starts none of them stays.
std::string decode_entities(std::string_view text);

}  // namespace understudy::scenarios
