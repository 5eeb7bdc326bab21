#include "scenarios/workload.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "tests/support/catch.hpp"
#include "tests/support/scenario_text.hpp"

using namespace understudy::scenarios;

namespace {

std::vector<Request> first_requests(const std::string& layer, int count) {
    const Scenario scenario = scenario_from({layer});
    const Network network = draw_network(scenario, 0);
    std::vector<Request> requests;
    for (Workload workload(scenario, network, 0); std::ssize(requests) < count; workload.advance())
        requests.push_back(workload.next());
    return requests;
}

}  // namespace

TEST_CASE("a count that is uniform gives each whole number, ends included, the same chance") {
    std::map<std::size_t, int> lengths;
    for (const Request& request : first_requests("", 30'000)) ++lengths[request.functions.size()];
    REQUIRE(lengths.size() == 3);
    for (const std::size_t length : {2, 3, 4})
        CHECK(lengths[length] == Approx(10'000).margin(4 * std::sqrt(30'000 * 2 / 9.0)));
}

TEST_CASE("distributions have the spread that their parameters say") {
    // The share of draws below the mean, from each distribution function.
    const auto [lifetime, below] = GENERATE(table<std::string, double>({
        {"{exponential: 1h}", 1 - std::exp(-1)},
        {"{weibull: {mean: 1h, shape: 2}}", 1 - std::exp(-std::numbers::pi / 4)},
        {"{lognormal: {mean: 1h, sigma: 1}}", 0.691462},
        {"{choice: [0, 0, 0, 4h]}", 0.75},
    }));
    const auto requests = first_requests("workload.lifetime: " + lifetime, 40'000);
    const auto shorter =
        std::ranges::count_if(requests, [](const Request& request) { return hours(request.lifetime) < 1; });
    CHECK(static_cast<double>(shorter) / 40'000 == Approx(below).margin(0.01));
}

TEST_CASE("a daily cycle peaks when it should") {
    const auto requests =
        first_requests("workload: {arrivals: daily, amplitude: 0.8, peak: 6h, arrival_rate: 100/h}", 48'000);
    const auto mornings = std::ranges::count_if(
        requests, [](const Request& request) { return std::fmod(hours(request.arrival), 24) < 12; });
    CHECK(static_cast<double>(mornings) / 48'000 == Approx(0.5 + 0.8 / std::numbers::pi).margin(0.01));
    CHECK(hours(requests.back().arrival) == Approx(480).epsilon(0.03));
}

TEST_CASE("classes have their own share, order and demands") {
    const auto requests = first_requests(
        "workload: {bandwidth: 1Mbps, classes: [{share: 1, functions: [proxy, ids], bandwidth: 7Mbps}, {share: 3, "
        "length: 1}]}",
        20'000);
    int ordered = 0;
    for (const Request& request : requests) {
        const bool is_ordered =
            request.functions.size() == 2 && request.functions[0].type == 3 && request.functions[1].type == 1;
        REQUIRE(request.bandwidth == (is_ordered ? 7'000'000 : 1'000'000));
        ordered += is_ordered ? 1 : 0;
    }
    CHECK(ordered == Approx(5000).margin(250));
}

TEST_CASE("changing one key leaves the other draws of a request alone") {
    const auto usual = first_requests("", 200);
    const auto changed = first_requests("workload: {utilization: 0.9, lifetime: 1h, instances: {exponential: 3}}", 200);
    for (std::size_t index = 0; index < usual.size(); ++index) {
        REQUIRE(usual[index].source != usual[index].destination);
        REQUIRE(usual[index].destination == changed[index].destination);
        REQUIRE(std::ranges::equal(usual[index].functions, changed[index].functions, {}, &Request::Function::type,
                                   &Request::Function::type));
    }
}
