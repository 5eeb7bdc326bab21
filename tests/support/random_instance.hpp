#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <optional>
#include <random>
#include <set>
#include <utility>
#include <vector>

#include "solvers/contract/instance.hpp"

namespace understudy::testing {

/// The defaults are the paper's size.
struct InstanceShape {
    int nodes = 24;
    std::optional<int> links = std::nullopt;  ///< by default nodes x 55 / 24; at most the complete graph
    int types = 4;
    double utilization = 0.5;
    int min_slots = 20;
    int max_slots = 50;
    int max_hops = 2;
    /// VNFs go to well-linked nodes, each of which also has a lognormal appeal with this sigma.
    /// At 0.4 loads are mildly uneven; at 1.2 many nodes are full and others empty.
    double skew = 0.4;
    bool delays = false;  ///< links of 1 to 5 ms, instead of none
};

/// A connected random network, filled one VNF at a time. One seed gives one network at every utilization.
inline solvers::Instance random_instance(const InstanceShape& shape, std::uint64_t seed) {
    // The standard fixes this engine's output, but not that of its distributions.
    std::mt19937_64 engine(seed);
    const auto below = [&](int count) { return static_cast<int>(engine() % count); };
    const auto unit = [&] { return (static_cast<double>(engine() >> 12) + 0.5) * 0x1p-52; };

    solvers::Instance instance;
    instance.type_count = shape.types;
    instance.limit.max_hops = shape.max_hops;
    instance.vnf_counts.resize(shape.nodes * shape.types);
    const long links =
        std::min<long>(shape.links.value_or(shape.nodes * 55 / 24), shape.nodes * (shape.nodes - 1L) / 2);
    std::set<std::pair<int, int>> linked;
    std::vector<double> appeal(shape.nodes, shape.nodes == 1 ? 1 : 0);
    const auto link = [&](int a, int b) {
        if (a == b || !linked.emplace(std::min(a, b), std::max(a, b)).second) return;
        instance.links.push_back({a, b, std::chrono::milliseconds(shape.delays ? 1 + below(5) : 0)});
        ++appeal[a];
        ++appeal[b];
    };
    for (int node = 1; node < shape.nodes; ++node) link(below(node), node);
    while (std::ssize(linked) < links) {
        const int a = below(shape.nodes);
        link(a, below(shape.nodes));
    }

    // Each node takes VNFs at the times of a Poisson process until it is full; the earliest of all are placed.
    std::vector<std::pair<double, int>> arrivals;
    for (int node = 0; node < shape.nodes; ++node) {
        instance.slots.push_back(shape.min_slots + below(shape.max_slots - shape.min_slots + 1));
        double normal = -6;
        for (int term = 0; term < 12; ++term) normal += unit();
        const double rate = appeal[node] * std::exp(shape.skew * normal);
        double time = 0;
        for (int slot = 0; slot < instance.slots[node]; ++slot) {
            time -= std::log(unit()) / rate;
            arrivals.emplace_back(time, node * shape.types + below(shape.types));
        }
    }
    std::ranges::sort(arrivals);
    arrivals.resize(std::lround(shape.utilization * static_cast<double>(arrivals.size())));
    for (const auto& arrival : arrivals) ++instance.vnf_counts[arrival.second];
    return instance;
}

}  // namespace understudy::testing
