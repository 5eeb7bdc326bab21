#include "sim/cli/command.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/program_options.hpp>

#include "scenarios/text/input_error.hpp"
#include "scenarios/text/messages.hpp"
#include "sim/actions/flag_values.hpp"

namespace understudy::cli {
namespace {

namespace po = boost::program_options;
using scenarios::InputError;

std::string usage_line(const Command& command) {
    return fmt::format("usage: understudy {} {}{}", command.name, fmt::join(command.operands, " "),
                       command.flags.empty() ? "" : " [OPTIONS]");
}

po::options_description describe(const Command& command) {
    po::options_description options("options", 100);
    for (const Flag& flag : command.flags) {
        if (flag.value.empty()) {
            options.add_options()(flag.name.c_str(), flag.help.c_str());
        } else {
            options.add_options()(flag.name.c_str(), po::value<std::string>()->value_name(flag.value),
                                  flag.help.c_str());
        }
    }
    options.add_options()("help,h", "show this help");
    return options;
}

std::vector<po::option> split_options(const Command& command, const std::vector<std::string>& words) {
    // An abbreviation that works today would break when a later release adds a flag.
    const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
    try {
        const po::options_description options = describe(command);
        return po::command_line_parser(words).options(options).style(style).run().options;
    } catch (const po::unknown_option& error) {
        std::vector<std::string> allowed{"--help"};
        for (const Flag& flag : command.flags) allowed.push_back("--" + flag.name);
        throw InputError(fmt::format("unknown option {}; {}", scenarios::in_quotes(error.get_option_name()),
                                     scenarios::suggest(error.get_option_name(), allowed)));
    } catch (const po::error& error) {
        throw InputError(fmt::format("{}\n{}", error.what(), usage_line(command)));
    }
}

void check_operands(const Command& command, const std::vector<std::string>& given) {
    const std::vector<std::string>& wanted = command.operands;
    if (given.size() < wanted.size() && !wanted[given.size()].starts_with('[')) {
        throw InputError(fmt::format("{} is missing\n{}", wanted[given.size()], usage_line(command)));
    }
    if (given.size() > wanted.size() && (wanted.empty() || !wanted.back().ends_with("..."))) {
        throw InputError(
            fmt::format("unexpected {}\n{}", scenarios::in_quotes(given[wanted.size()]), usage_line(command)));
    }
}

}  // namespace

std::vector<std::string> Invocation::values(const std::string& flag) const {
    return has(flag) ? flags.at(flag) : std::vector<std::string>{};
}

std::optional<std::string> Invocation::value(const std::string& flag) const {
    return has(flag) ? std::optional(flags.at(flag).back()) : std::nullopt;
}

std::optional<long> Invocation::count(const std::string& flag, long least, long most) const {
    if (!has(flag)) return std::nullopt;
    return actions::parse_count("--" + flag, flags.at(flag).back(), least, most);
}

std::optional<Invocation> parse_arguments(const Command& command, const std::vector<std::string>& words) {
    Invocation invocation;
    for (const po::option& option : split_options(command, words)) {
        if (option.string_key == "help") return std::nullopt;
        if (option.string_key.empty()) {
            invocation.operands.push_back(option.value.front());
            continue;
        }
        const Flag& flag = *std::ranges::find(command.flags, option.string_key, &Flag::name);
        if (invocation.has(flag.name) && !flag.repeatable) throw InputError({"--" + flag.name}, "given twice");
        invocation.flags[flag.name].push_back(option.value.empty() ? "" : option.value.front());
    }
    check_operands(command, invocation.operands);
    return invocation;
}

std::string help_text(const Command& command) {
    std::ostringstream options;
    options << describe(command);
    return fmt::format("{}\n\n{}\n\n{}\nexample:\n  {}\n", usage_line(command), command.summary, options.str(),
                       command.example);
}

}  // namespace understudy::cli
