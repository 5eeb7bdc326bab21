#include "scenarios/random.hpp"

namespace understudy::scenarios {
namespace {

/// One step of SplitMix64.
std::uint64_t scramble(std::uint64_t value) {
    value += 0x9e3779b97f4a7c15;
    value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
    value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
    return value ^ (value >> 31);
}

}  // namespace

Random::Random(std::uint64_t seed, std::uint64_t replication, Purpose purpose, std::uint64_t element) {
    std::uint64_t key = scramble(seed);
    for (const std::uint64_t part : {replication, static_cast<std::uint64_t>(purpose), element}) {
        key = scramble(key ^ part);
    }
    for (std::uint64_t& word : state_) word = key = scramble(key);
}

}  // namespace understudy::scenarios
