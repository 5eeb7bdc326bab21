#pragma once

#include <vector>

#include "sim/cli/command.hpp"

namespace understudy::cli {

/// In the order of the help.
inline std::vector<Command> all_commands() { return {}; }

}  // namespace understudy::cli
