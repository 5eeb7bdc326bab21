#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

namespace understudy::cli {

/// Shows on stderr how far a campaign is: a bar on a terminal, else a plain line now and then.
class Progress {
public:
    Progress();
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    void show(std::int64_t done, std::int64_t total);

private:
    using Clock = std::chrono::steady_clock;

    bool on_terminal_;
    Clock::time_point began_;
    Clock::time_point shown_;
    std::optional<std::int64_t> done_before_;  ///< by an earlier process, so no guide to the speed
    std::int64_t done_shown_ = -1;
};

}  // namespace understudy::cli
