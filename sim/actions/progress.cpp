#include "sim/actions/progress.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace understudy::actions {
namespace {

using namespace std::chrono_literals;

std::string rough_time(double seconds) {
    const long whole = std::lround(std::ceil(seconds));
    if (whole < 100) return fmt::format("{} s", whole);
    if (whole < 6000) return fmt::format("{} min", (whole + 30) / 60);
    return fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

void Progress::show(std::int64_t done, std::int64_t total) {
    const Clock::time_point now = Clock::now();
    const Clock::duration elapsed = now - began_;
    // A log gets a line every few seconds at first, and one every five minutes of a long campaign.
    const Clock::duration pause = redraws_ ? 100ms : std::clamp<Clock::duration>(elapsed / 5, 5s, 5min);
    const bool is_due = done_before_ == std::nullopt || (done == total ? done != done_shown_ : now - shown_ >= pause);
    if (!is_due) return;
    done_before_ = done_before_.value_or(done);
    shown_ = now;
    done_shown_ = done;

    std::string line = fmt::format("{}/{} replications", done, total);
    const double seconds = std::chrono::duration<double>(elapsed).count();
    if (done == total) {
        line += " in " + rough_time(seconds);
    } else if (done > *done_before_) {
        line += fmt::format(", {} left", rough_time(seconds * static_cast<double>(total - done) /
                                                    static_cast<double>(done - *done_before_)));
    }
    if (redraws_) {
        constexpr int width = 30;
        const std::size_t filled = total == 0 ? width : width * done / total;
        line = fmt::format("\r[{:<{}}] {:<40}", std::string(filled, '#'), width, line);
    } else {
        line += '\n';
    }
    write_(line);
}

}  // namespace understudy::actions
