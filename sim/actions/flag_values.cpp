#include "sim/actions/flag_values.hpp"

#include <fmt/format.h>

#include <charconv>

#include "scenarios/config/nested_values.hpp"
#include "scenarios/text/messages.hpp"
#include "sim/state/backup_problem.hpp"

namespace understudy::actions {

long parse_count(const std::string& flag, const std::string& text, long least, long most) {
    long number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc{} || end != text.data() + text.size() || number < least || number > most) {
        throw scenarios::InputError(
            {flag}, fmt::format("{} is not a whole number from {} to {}", scenarios::in_quotes(text), least, most));
    }
    return number;
}

solvers::Tolerance parse_tolerance(const std::string& text) {
    return scenarios::at_place({"--tolerate"}, "", [&] { return sim::tolerance_of(scenarios::parse_tolerate(text)); });
}

double parse_time_limit(const std::string& text) {
    return scenarios::at_place({"--time-limit"}, "", [&] {
        const double seconds = scenarios::is_bare_number(text) ? scenarios::parse_number(text)
                                                               : scenarios::seconds(scenarios::parse_time(text));
        if (seconds == 0) throw scenarios::ValueError("it must be above zero; leave it out for no limit");
        return seconds;
    });
}

}  // namespace understudy::actions
