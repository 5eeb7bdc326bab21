#pragma once

#include <atomic>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sim/cli/program.hpp"

namespace understudy::cli {

inline constexpr int exit_done = 0;
inline constexpr int exit_failed = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_interrupted = 130;

struct Flag {
    std::string name;   ///< without the dashes
    std::string value;  ///< what the help calls its value; empty for a switch
    std::string help;
    bool repeatable = false;
};

/// A parsed command line.
struct Invocation {
    std::vector<std::string> operands;
    std::map<std::string, std::vector<std::string>> flags;
    std::vector<std::string> command_line;    ///< as typed
    const std::atomic<bool>* stop = nullptr;  ///< set by Ctrl-C, for a command that `handles_interrupt`
    const PythonHost* python = nullptr;       ///< null in the plain program

    bool has(const std::string& flag) const { return flags.contains(flag); }
    std::optional<std::string> value(const std::string& flag) const;
    std::vector<std::string> values(const std::string& flag) const;

    /// Throws InputError unless the flag's value is a whole number in the range.
    std::optional<long> count(const std::string& flag, long least, long most) const;
};

struct Command {
    std::string name;
    std::string summary;
    std::vector<std::string> operands;  ///< `NAME`, `[OPTIONAL]`, or last `SEVERAL...`
    std::vector<Flag> flags;
    std::string example;
    int (*run)(const Invocation&) = nullptr;  ///< returns the exit code
    bool handles_interrupt = false;
};

/// Parses the words after the command's name. Throws InputError; returns nothing if they ask for help.
std::optional<Invocation> parse_arguments(const Command& command, const std::vector<std::string>& words);

std::string help_text(const Command& command);

}  // namespace understudy::cli
