#pragma once

#include <string>
#include <string_view>

namespace understudy::scenarios {

/// The name of a column or an attribute, which may end in a unit: `Delay (ms)`, `delay_ms`, `delayMs`.
struct Heading {
    explicit Heading(std::string_view text);

    /// The position of the name among `names`, which are folded and separated by spaces; or -1.
    int rank_in(std::string_view names) const;

    std::string written;
    std::string name;  ///< folded, without the unit
    std::string unit;
};

}  // namespace understudy::scenarios
