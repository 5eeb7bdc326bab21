#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <exception>

#include "scenarios/text/input_error.hpp"
#include "scenarios/text/messages.hpp"
#include "sim/campaign/version.hpp"
#include "sim/cli/commands.hpp"

namespace understudy::cli {
namespace {

/// A signal handler takes no argument of ours, so this one flag has static storage.
std::atomic<bool>& interrupted() {
    static std::atomic<bool> flag{false};
    return flag;
}

void catch_interrupts() {
    struct sigaction action{};
    action.sa_handler = [](int) { interrupted() = true; };
    action.sa_flags = SA_RESTART | SA_RESETHAND;  // a second Ctrl-C ends the process at once
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
}

std::string overview(const std::vector<Command>& commands) {
    std::string text =
        "Understudy simulates failures of NFV service chains protected by shared backups.\n\n"
        "usage: understudy COMMAND [OPTIONS]\n\ncommands:\n";
    for (const Command& command : commands) {
        text += fmt::format("  {:<10}{}\n", command.name, command.summary.substr(0, command.summary.find('\n')));
    }
    return text + "\n'understudy COMMAND --help' describes one; 'understudy --version' prints the version.\n";
}

int dispatch(const std::vector<std::string>& words) {
    const std::vector<Command> commands = all_commands();
    if (words.size() < 2) {
        fmt::print(stderr, "{}", overview(commands));
        return exit_bad_input;
    }
    const std::string& name = words[1];
    if (name == "--help" || name == "-h" || name == "help") {
        fmt::print("{}", overview(commands));
        return exit_done;
    }
    if (name == "--version") {
        fmt::print("understudy {}\n", campaign::version());
        return exit_done;
    }
    const auto command = std::ranges::find(commands, name, &Command::name);
    if (command == commands.end()) {
        std::vector<std::string> names(commands.size());
        std::ranges::transform(commands, names.begin(), &Command::name);
        throw scenarios::InputError(
            fmt::format("unknown command {}; {}", scenarios::in_quotes(name), scenarios::suggest(name, names)));
    }
    std::optional<Invocation> invocation = parse_arguments(*command, {words.begin() + 2, words.end()});
    if (!invocation) {
        fmt::print("{}", help_text(*command));
        return exit_done;
    }
    invocation->command_line = words;
    invocation->stop = &interrupted();
    if (command->handles_interrupt) catch_interrupts();
    return command->run(*invocation);
}

int complain(const char* message, int code) {
    std::fprintf(stderr, "understudy: %s\n", message);
    return code;
}

}  // namespace
}  // namespace understudy::cli

int main(int argc, char** argv) {
    using namespace understudy::cli;
    std::signal(SIGXFSZ, SIG_IGN);  // a file size limit is then a failing write, which is reported
    try {
        const int code = dispatch({argv, argv + argc});
        if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
            return complain("cannot write the output", exit_failed);
        return code;
    } catch (const understudy::scenarios::InputError& error) {
        return complain(error.what(), exit_bad_input);
    } catch (const std::bad_alloc&) {
        return complain("out of memory", exit_failed);
    } catch (const std::exception& error) {
        return complain(error.what(), exit_failed);
    }
}
