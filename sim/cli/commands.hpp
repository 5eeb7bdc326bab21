#pragma once

#include <vector>

#include "sim/cli/command.hpp"

namespace understudy::cli {

Command solve_command();
Command verify_command();
Command topology_command();

/// In the order of the help.
inline std::vector<Command> all_commands() {
    return {
        solve_command(),
        verify_command(),
        topology_command(),
    };
}

}  // namespace understudy::cli
