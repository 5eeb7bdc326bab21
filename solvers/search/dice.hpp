#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace understudy::solvers {

/// A 64-bit linear congruential generator (Knuth's constants), of which only the high half is used.
/// The standard engines cost too much to draw once for each candidate host.
class Dice {
public:
    explicit Dice(std::uint64_t seed) : state_(seed * 0x9E3779B97F4A7C15ULL) {}

    int below(std::size_t count) { return static_cast<int>(next() * count >> 32); }
    double unit() { return (static_cast<double>(static_cast<std::int64_t>(next())) + 0.5) * 0x1p-32; }
    bool chance(double probability) { return unit() < probability; }
    int among(std::span<const int> items) { return items[below(items.size())]; }

private:
    std::uint64_t next() {
        state_ = state_ * 6364136223846793005ULL + 1442695040888963407ULL;
        return state_ >> 32;
    }

    std::uint64_t state_;
};

}  // namespace understudy::solvers
