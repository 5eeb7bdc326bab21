#include "solvers/contract/reach.hpp"

#include <algorithm>
#include <tuple>

#include "tests/solvers/oracles.hpp"
#include "tests/support/catch.hpp"

using namespace understudy::solvers;
using namespace understudy::testing;
using namespace std::chrono_literals;

TEST_CASE("reach follows the bounded distance, not the other one") {
    // The direct link from 0 to 2 is slower than the way through 1.
    const std::vector<Link> links{{0, 1, 1ms}, {1, 2, 1ms}, {0, 2, 5ms}, {2, 3, 1ms}};
    const Reach by_hops(4, links, {1, std::nullopt});
    CHECK(by_hops.find(0, 2)->delay == 5ms);
    CHECK(by_hops.find(0, 3) == nullptr);
    const Reach by_delay(4, links, {1, 3ms});
    CHECK(by_delay.find(0, 2)->hops == 2);
    CHECK(by_delay.find(0, 3)->delay == 3ms);
    CHECK(by_delay.find(0, 0) == nullptr);
}

TEST_CASE("reach lists just the nodes within the limit, nearest first") {
    for (int seed = 0; seed < 24; ++seed) {
        CAPTURE(seed);
        Instance instance =
            random_instance({.nodes = 62 + seed % 4, .max_hops = seed % 5, .delays = seed % 3 > 0}, seed);
        if (seed % 3 == 2) instance.limit.max_delay = 7ms;
        const Reach reach(instance);
        const auto distance = distances(instance);
        const auto nearness = [&](const Neighbor& near) {
            const std::int64_t delay = near.delay.count();
            const std::int64_t hops = near.hops;
            return instance.limit.max_delay ? std::tuple(delay, hops, near.node) : std::tuple(hops, delay, near.node);
        };
        for (int node = 0; node < instance.node_count(); ++node) {
            std::vector<std::pair<std::int64_t, int>> expected;
            for (int host = 0; host < instance.node_count(); ++host) {
                if (host != node && distance[node][host] <= max_distance(instance))
                    expected.emplace_back(distance[node][host], host);
            }
            std::vector<std::pair<std::int64_t, int>> listed;
            for (const Neighbor& near : reach.of(node)) listed.emplace_back(std::get<0>(nearness(near)), near.node);
            REQUIRE(std::ranges::is_permutation(listed, expected));
            REQUIRE(std::ranges::is_sorted(reach.of(node), {}, nearness));
        }
    }
}

TEST_CASE("reach that would fill the memory is refused") {
    std::vector<Link> star;
    for (int leaf = 1; leaf < 50'000; ++leaf) star.push_back({0, leaf});
    CHECK(Reach(50'000, star, {1, std::nullopt}).of(0).size() == star.size());
    CHECK_THROWS_WITH(Reach(50'000, star, {2, std::nullopt}), mentions("lower max_hops"));
}
