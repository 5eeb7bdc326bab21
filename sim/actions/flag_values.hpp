#pragma once

#include <string>

#include "solvers/contract/instance.hpp"

// Each throws an InputError that names the flag.
namespace understudy::actions {

long parse_count(const std::string& flag, const std::string& text, long least, long most);
solvers::Tolerance parse_tolerance(const std::string& text);

/// In seconds.
double parse_time_limit(const std::string& text);

}  // namespace understudy::actions
