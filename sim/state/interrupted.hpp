#pragma once

#include <atomic>
#include <exception>

namespace understudy::sim {

/// The stop flag was set before the work was done.
class Interrupted : public std::exception {
public:
    const char* what() const noexcept override { return "interrupted"; }
};

inline void throw_if_stopped(const std::atomic<bool>* stop) {
    if (stop != nullptr && stop->load(std::memory_order_relaxed)) throw Interrupted();
}

}  // namespace understudy::sim
