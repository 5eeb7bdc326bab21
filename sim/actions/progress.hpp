#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>

namespace understudy::actions {

/// Shows how far a campaign is: a bar where a line can be redrawn, else a plain line now and then.
class Progress {
public:
    Progress(bool redraws, std::function<void(const std::string&)> write)
        : redraws_(redraws), write_(std::move(write)), began_(Clock::now()) {}

    void show(std::int64_t done, std::int64_t total);

private:
    using Clock = std::chrono::steady_clock;

    bool redraws_;
    std::function<void(const std::string&)> write_;
    Clock::time_point began_;
    Clock::time_point shown_;
    std::optional<std::int64_t> done_before_;  ///< by an earlier process, so no guide to the speed
    std::int64_t done_shown_ = -1;
};

}  // namespace understudy::actions
