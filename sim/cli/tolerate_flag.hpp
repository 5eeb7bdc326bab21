#pragma once

#include <string_view>

#include "sim/cli/command.hpp"
#include "sim/files/instance_file.hpp"

namespace understudy::cli {

Flag tolerate_flag();

/// Throws InputError.
solvers::Tolerance read_tolerate(const Invocation& invocation);

/// Throws InputError if it is `groups` and the instance has none.
void check_groups(const files::InstanceFile& file, solvers::Tolerance tolerate);

/// What must be survived, such as "any two nodes".
std::string_view describe_failures(solvers::Tolerance tolerate);

}  // namespace understudy::cli
