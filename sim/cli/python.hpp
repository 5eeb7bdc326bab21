#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/cli/command.hpp"

// Where no fit Python is found, these throw std::runtime_error, saying what to install.
namespace understudy::cli {

/// Replaces this process by the Python package's reporter, with these arguments and input.
[[noreturn]] void become_reporter(const Invocation& invocation, const std::vector<std::string>& arguments,
                                  std::string_view input);

/// The plain program has none, so it is replaced by a Python that has the engine, with the same command line.
campaign::PluginHost& need_plugin_host(const Invocation& invocation);

/// The words that start this very program.
std::vector<std::string> own_command(const Invocation& invocation);

}  // namespace understudy::cli
