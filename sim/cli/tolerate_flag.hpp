#pragma once

#include <string_view>

#include "sim/cli/command.hpp"
#include "solvers/contract/instance.hpp"

namespace understudy::cli {

inline Flag tolerate_flag() {
    return {"tolerate", "1|2|groups", "survive any one node (default), any two, or also any of the instance's groups"};
}

/// What must be survived, such as "any two nodes".
inline std::string_view describe_failures(solvers::Tolerance tolerate) {
    if (tolerate == solvers::Tolerance::groups) return "any one node or group";
    return tolerate == solvers::Tolerance::two ? "any two nodes" : "any one node";
}

}  // namespace understudy::cli
