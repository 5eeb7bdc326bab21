#include "scenarios/text/dates.hpp"

#include <fmt/format.h>

#include "scenarios/text/input_error.hpp"
#include "scenarios/text/messages.hpp"
#include "scenarios/text/strings.hpp"

namespace understudy::scenarios {
namespace {

namespace chrono = std::chrono;

class DateParser {
public:
    explicit DateParser(std::string_view text) : text_(trim(text)), rest_(text_) {}

    Date parse() {
        if (!all_digits(rest_.substr(0, 4))) refuse("is ambiguous: the day or the month may come first");
        Date date{day().time_since_epoch()};
        if (take("Tt ")) {
            date.since_epoch += time_of_day();
            take(" ");
            date.zone = zone();
            date.since_epoch -= date.zone.value_or(Time{});
        }
        if (!rest_.empty()) refuse(not_iso);
        return date;
    }

private:
    static constexpr std::string_view not_iso = "is not an ISO date";

    [[noreturn]] void refuse(std::string_view cause) const {
        throw ValueError(
            fmt::format("{} {}; write dates as 2024-03-01 or 2024-03-01T12:30:00Z", in_quotes(text_), cause));
    }

    bool take(std::string_view any_of) {
        if (rest_.empty() || any_of.find(rest_.front()) == std::string_view::npos) return false;
        rest_.remove_prefix(1);
        return true;
    }

    bool at_digit() const { return !rest_.empty() && is_digit(rest_.front()); }

    int number(int least_digits, int most_digits, int most) {
        int value = 0;
        int digits = 0;
        for (; digits < most_digits && at_digit(); ++digits, rest_.remove_prefix(1))
            value = value * 10 + (rest_.front() - '0');
        if (digits < least_digits) refuse(not_iso);
        if (value > most) refuse("does not exist");
        return value;
    }

    chrono::sys_days day() {
        const chrono::year year(number(4, 4, 9999));
        if (!take("-/")) refuse(not_iso);
        const chrono::month month(number(1, 2, 12));
        if (!take("-/")) refuse(not_iso);
        const chrono::year_month_day date = year / month / number(1, 2, 31);
        if (!date.ok()) refuse("does not exist");
        return date;
    }

    Time time_of_day() {
        Time time = chrono::hours(number(1, 2, 24));
        if (!take(":")) refuse(not_iso);
        time += chrono::minutes(number(2, 2, 59));
        if (take(":")) {
            time += chrono::seconds(number(2, 2, 60));  // a leap second is the 60th
            if (take(".,")) {
                for (Time digit = chrono::milliseconds(100); at_digit(); digit /= 10) time += number(1, 1, 9) * digit;
            }
        }
        if (time > chrono::hours(24)) refuse("does not exist");
        return time;
    }

    std::optional<Time> zone() {
        if (take("Zz")) return Time{};
        const bool names_utc = rest_.starts_with("UTC") || rest_.starts_with("GMT");
        if (names_utc) rest_.remove_prefix(3);
        const int sign = rest_.starts_with('-') ? -1 : 1;
        if (!take("+-")) return names_utc ? std::optional(Time{}) : std::nullopt;
        Time offset = chrono::hours(number(2, 2, 23));
        if (take(":") || at_digit()) offset += chrono::minutes(number(2, 2, 59));
        return sign * offset;
    }

    std::string_view text_;
    std::string_view rest_;
};

}  // namespace

bool looks_like_date(std::string_view text) {
    text = trim(text);
    const std::string_view start = text.substr(0, text.find_first_not_of("0123456789-/."));
    const std::size_t mark = start.find_first_of("-/.");
    if (mark == 0 || mark == std::string_view::npos) return false;
    // Thousands points, as in 1.234.567, have three digits between them.
    const std::size_t second = start.find(start[mark], mark + 1);
    return second != std::string_view::npos && second - mark <= 3;
}

Date parse_date(std::string_view text) {
    if (!looks_like_date(text))
        throw ValueError(in_quotes(text) + " is not a date such as 2024-03-01 or 2024-03-01T12:30:00Z");
    return DateParser(text).parse();
}

}  // namespace understudy::scenarios
