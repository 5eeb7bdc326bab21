#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace understudy::cli {

/// Replaces this process by the `main` of the Python package `understudy`, with these arguments and input.
/// Throws std::runtime_error, saying what to install, if the package or an interpreter with its libraries is missing.
[[noreturn]] void become_python(const std::vector<std::string>& arguments, std::string_view input);

}  // namespace understudy::cli
