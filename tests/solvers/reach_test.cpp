#include "solvers/reach.hpp"

#include "tests/support/catch.hpp"

using namespace understudy::solvers;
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
