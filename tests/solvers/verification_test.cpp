#include "solvers/check/verification.hpp"

#include "solvers/split/split.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_instance.hpp"
#include "tests/support/takeover.hpp"

using namespace understudy::solvers;
using understudy::testing::any;
using understudy::testing::random_instance;
using understudy::testing::Takeover;

namespace {

Verdict verify(const Instance& instance, const ProposedPlan& plan, int tolerate) {
    Names names{{}, std::vector<std::string>(instance.type_count, "nat")};
    for (int node = 0; node < instance.node_count(); ++node) names.nodes.push_back("n" + std::to_string(node));
    return verify_plan(instance, names, plan, any(tolerate));
}

}  // namespace

TEST_CASE("verification finds the same broken sets as a matching for every set") {
    const int tolerate = GENERATE(1, 2);
    std::mt19937 random(7);
    int broken_by_pairs_only = 0;
    for (int seed = 1; seed <= 150; ++seed) {
        CAPTURE(seed, tolerate);
        Instance instance = random_instance(
            {.nodes = 8, .links = 11, .types = 2, .utilization = 0.2, .min_slots = 4, .max_slots = 9, .delays = true},
            seed);
        if (seed % 3 == 0) instance.limit.max_delay = std::chrono::milliseconds(6);
        ProposedPlan plan;
        std::vector<int> sizes(instance.vnf_counts.size());
        for (int pool = 0; pool < std::ssize(sizes); ++pool) {
            sizes[pool] = static_cast<int>(random() % (2 + seed % 4));
            plan.pools.push_back({pool / 2, pool % 2, sizes[pool]});
        }
        const Takeover takeover(instance);
        std::vector<std::vector<int>> broken = takeover.failure_sets(tolerate);
        const Verdict verdict = verify(instance, plan, tolerate);
        CHECK(verdict.failure_sets == std::ssize(broken));
        std::erase_if(broken, [&](const std::vector<int>& failed) { return takeover.lost(sizes, failed) == 0; });
        CHECK(verdict.unprotected == takeover.lost_in_all(sizes, 1));
        CHECK(verdict.broken_sets == std::ssize(broken));
        REQUIRE(verdict.first_break.has_value() == !broken.empty());
        if (broken.empty()) continue;
        CHECK(verdict.first_break->failed == broken.front());
        broken_by_pairs_only += broken.front().size() == 2 ? 1 : 0;
    }
    if (tolerate == 2) CHECK(broken_by_pairs_only > 20);
}

TEST_CASE("verification scores a solver's plan as the solver does") {
    SolveOptions options;
    const int tolerate = GENERATE(1, 2);
    options.tolerate = any(tolerate);
    options.work = 3000;
    for (int seed = 1; seed <= 10; ++seed) {
        Instance instance = random_instance({.utilization = 0.09 * seed, .delays = true}, seed);
        if (seed % 2 == 0) instance.limit.max_delay = std::chrono::milliseconds(5);
        const Plan plan = solve_split(instance, Reach(instance), options);
        const SyncCost sync = sync_cost(plan);
        for (const ProposedPlan& proposed :
             {ProposedPlan{plan.pools, plan.assignments}, ProposedPlan{plan.pools, {}}}) {
            const Verdict verdict = verify(instance, proposed, tolerate);
            CHECK(verdict.faults.empty());
            CHECK(verdict.backups == plan.backups);
            CHECK(verdict.unprotected == plan.unprotected);
            CHECK(verdict.sync.hops == sync.hops);
            CHECK(verdict.sync.delay_s == Approx(sync.delay_s));
            CHECK(verdict.sync.link_hops == sync.link_hops);
            CHECK(verdict.sync.extra_links == sync.extra_links);
        }
    }
}

TEST_CASE("verification names each rule that a plan breaks") {
    // A path of four nodes, with three VNFs on the first.
    const Instance instance{1, {8, 4, 4, 4}, {3, 0, 0, 0}, {{0, 1}, {1, 2}, {2, 3}}, {}};
    const auto fault = [&](std::vector<Pool> pools, std::vector<Assignment> assignments) {
        const Verdict verdict = verify(instance, {std::move(pools), std::move(assignments)}, 1);
        CHECK_FALSE(verdict.holds());
        return verdict.faults.empty() ? "" : verdict.faults.front();
    };
    CHECK(verify(instance, {{{1, 0, 2}, {1, 0, 1}}, {{{0, 0, 1, 3}}}}, 1).holds());
    CHECK_THAT(fault({{1, 0, 5}}, {{0, 0, 1, 3}}), mentions("n1 holds 5 backups but has 4 free slots"));
    CHECK_THAT(fault({{0, 0, 3}}, {{0, 0, 0, 3}}), mentions("their own node"));
    CHECK_THAT(fault({{3, 0, 3}}, {{0, 0, 3, 3}}), mentions("out of reach"));
    CHECK_THAT(fault({{1, 0, 3}}, {{0, 0, 2, 3}}), mentions("no pool"));
    CHECK_THAT(fault({{1, 0, 2}}, {{0, 0, 1, 2}, {0, 0, 1, 1}}), mentions("a pool of only 2"));
    CHECK_THAT(fault({{1, 0, 4}}, {{0, 0, 1, 4}}), mentions("more than the 3"));
    CHECK(fault({{1, 0, 3}}, {{0, 0, 1, 2}}).empty());  // valid, but one VNF has no backup
}
