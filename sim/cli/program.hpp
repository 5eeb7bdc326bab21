#pragma once

#include <string>
#include <vector>

namespace understudy::campaign {
class PluginHost;
}

namespace understudy::cli {

/// The Python whose package runs the program.
struct PythonHost {
    std::string interpreter;
    std::string package_folder;  ///< that holds `understudy`
    campaign::PluginHost& plugins;
};

/// Does what the command line says, and returns the exit code.
int run_program(const std::vector<std::string>& words, const PythonHost* python = nullptr);

}  // namespace understudy::cli
