#pragma once

#include <optional>
#include <string_view>

#include "scenarios/text/units.hpp"

namespace understudy::scenarios {

struct Date {
    Time since_epoch{};          ///< in UTC if it has a zone
    std::optional<Time> zone{};  ///< ahead of UTC
};

/// Whether the text is meant as a date, in any notation, rather than as a duration.
bool looks_like_date(std::string_view text);

/// `2024-03-01`, `2024-03-01 12:30` or `2024-03-01T12:30:15.25+01:00`. Throws ValueError.
Date parse_date(std::string_view text);

}  // namespace understudy::scenarios
