#include "scenarios/pitfalls.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "tests/support/catch.hpp"
#include "tests/support/scenario_text.hpp"
#include "tests/support/scratch_folder.hpp"

using namespace understudy::scenarios;

namespace {

std::string pitfalls_of(const std::string& config) {
    return fmt::format("{}", fmt::join(find_pitfalls(scenario_from({config})), "\n"));
}

}  // namespace

TEST_CASE("the capped mean of each distribution is that of its draws") {
    for (const Distribution& shape :
         {Distribution::uniform(2, 12), Distribution::weibull(7, 0.5), Distribution::weibull(7, 100),
          Distribution::lognormal(7, 2), Distribution::choice({1, 4, 16})}) {
        for (const double cap : {1.0, 5.0, 20.0}) {
            Random random(1, 0, Purpose::requests);
            double sum = 0;
            for (int draw = 0; draw < 40'000; ++draw) sum += std::min(shape.draw(random), cap);
            CHECK(shape.mean_within(cap) == Approx(sum / 40'000).margin(cap / 100));  // four standard errors at most
        }
    }
}

TEST_CASE("the warm-up is judged by the lifetime's own distribution") {
    CHECK(share_of_steady_load(Distribution::weibull(1e6, 1), Time(1'000'000), Time(2'000'000)) ==
          Approx(1 - (std::exp(-1) - std::exp(-3)) / 2).epsilon(1e-4));
    CHECK(pitfalls_of("").empty());
    CHECK_THAT(pitfalls_of("workload.lifetime: {lognormal: {mean: 24h, sigma: 2}}"), mentions("warmup: "));
    CHECK(pitfalls_of("{workload.lifetime: 5d, duration: 5d}").empty());
}

TEST_CASE("samples and traced arrivals that are locked to the plan period draw a warning") {
    for (const char* locked :
         {"sample_interval: 2h", "sample_interval: 1d", "backup.period: 30min", "warmup: 7230min"}) {
        CHECK_THAT(pitfalls_of(locked), mentions("sample_interval: "));
    }
    for (const char* free : {"sample_interval: 61min", "sample_interval: 7h", "backup.period: 6h",
                             "{sample_interval: 2h, record: []}", "{sample_interval: 2h, backup.period: on-change}"}) {
        CHECK(pitfalls_of(free).empty());
    }
    const ScratchFolder folder;
    const auto traced = [&](int gap_min, int rows, const std::string& period) {
        std::string text = "arrival\n";
        for (int row = 0; row < rows; ++row) text += fmt::format("{}min\n", row * gap_min);
        return pitfalls_of(fmt::format("{{workload: {{arrivals: trace, file: {}}}, backup.period: {}}}",
                                       folder.write("r.csv", text), period));
    };
    CHECK_THAT(traced(60, 500, "1h"), mentions("traced arrivals are locked"));
    CHECK_THAT(traced(30, 500, "1h"), mentions("traced arrivals are locked"));
    CHECK(traced(60, 500, "61min").empty());
    CHECK(traced(7, 500, "1h").empty());
    CHECK(traced(60, 2, "1h").empty());
}

TEST_CASE("links that fail without retries draw a warning") {
    CHECK_THAT(pitfalls_of("failures.links: {}"), mentions("recovery.retry: "));
    CHECK(pitfalls_of("{failures.links: {}, recovery.retry: true}").empty());
}
