#include "sim/state/audit.hpp"

#include <map>
#include <optional>
#include <tuple>

#include <fmt/format.h>

#include "sim/event_loop.hpp"
#include "sim/provisioning/chain_provisioning.hpp"
#include "sim/simulation.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenario_text.hpp"
#include "tests/support/scratch_folder.hpp"

using namespace understudy::sim;
namespace scenarios = understudy::scenarios;

namespace {

/// Small, crowded and harsh, with times on a coarse grid so that events often coincide.
std::vector<std::string> random_config(int seed, const ScratchFolder& folder) {
    scenarios::Random random(seed, 0, scenarios::Purpose::solver);
    const auto any = [&](const std::vector<std::string>& values) {
        return values[random.below(static_cast<int>(values.size()))];
    };
    const auto set = [&](const std::string& key, const std::vector<std::string>& values) {
        return key + ": " + any(values);
    };
    const std::vector<std::string> pauses{"0", "1s", "10min", "1h"};
    const std::vector<std::string> downtimes{"0", "10min", "{exponential: 1h}", "{weibull: {mean: 2h, shape: 0.7}}",
                                             "{lognormal: {mean: 1h, sigma: 1}}"};
    std::string outages = "node,down,up\n";
    std::string requests = "arrival,lifetime\n";
    for (int row = 0; row < 80; ++row) {
        const int down = 10 * random.below(200);
        const int node = random.below(6);
        outages += fmt::format("n{},{}min,{}min\n", node, down, down + 10 * random.below(8));
        requests += fmt::format("{}min,{}min\n", 10 * (row * 5 % 200), 10 * random.below(40));
    }
    return {
        fmt::format("{{seed: {}, audit: true, warmup: 2h, duration: 34h, backup.work: 200}}", seed),
        fmt::format("{{failures.file: {}, workload.file: {}}}", folder.write("outages.csv", outages),
                    folder.write("requests.csv", requests)),
        set("topology",
            {"{nodes: 6}", "{nodes: 12, links: 14}", "{generator: ring, nodes: 7}", "{generator: complete, nodes: 6}",
             "{generator: waxman, nodes: 10}", "{generator: fat-tree, pods: 2}"}),
        set("topology.slots", {"3", "{uniform: [0, 12]}", "20"}),
        set("topology.bandwidth", {"unlimited", "500Mbps", "{uniform: [100Mbps, 2Gbps]}"}),
        set("topology.delay", {"0", "1ms", "{exponential: 1ms}"}),
        set("topology.link_price", {"0", "5", "{uniform: [0, 50]}"}),
        set("embedder", {"racheg", "racheg", "shortest-path", "random"}),
        set("workload", {"{arrivals: poisson}", "{arrivals: daily}", "{arrivals: trace}",
                         "{classes: [{functions: [nat, nat, ids], instances: 2}, {length: 1, bandwidth: 0}]}"}),
        set("workload.types",
            {"[firewall, ids, nat]", "[{name: ids, size: 2, delay: 500us}, {name: nat, size: 3}, proxy]",
             "[{name: ids, uptime: 2h, restart: " + any(downtimes) +
                 "}, {name: nat, size: 2, uptime: {exponential: 9h}}]"}),
        set("workload.availability", {"null", "0.9"}),
        set("workload.utilization", {"0.2", "0.5", "1.2"}),
        set("workload.lifetime", {"4h", "{exponential: 6h}"}),
        set("workload.instances", {"1", "{uniform: [1, 3]}"}),
        set("workload.max_delay", {"unlimited", "{choice: [3ms, 6ms, unlimited]}"}),
        set("backup", {"{solver: none}", "{solver: bs-pull}", "{solver: bs-push}", "{solver: exact}",
                       "{solver: search}", "{solver: split}", "{tolerate: 2}", "{tolerate: 2}", "{tolerate: groups}"}),
        set("backup", {"{max_hops: 0}", "{max_hops: 1}", "{max_hops: 2}", "{max_hops: 3}", "{max_delay: 2ms}"}),
        set("backup.sharing", {"global", "global", "per-chain", "dedicated"}),
        set("backup.period", {"on-change", "30min", "5h"}),
        set("failures.model", {"none", "single", "independent", "independent", "trace", "trace"}),
        set("failures.scope", {"node", "server"}),
        set("failures.uptime", {"8h", "{exponential: 10h}"}),
        set("failures.downtime", downtimes),
        set("failures.nodes", {"{}", "{n1: {uptime: 1h}, n2: {uptime: never}}"}),
        set("failures.links", {"null", "{uptime: {exponential: 20h}, downtime: " + any(downtimes) + "}"}),
        set("failures.groups", {"[]", "[{nodes: [n0, n1]}, {nodes: [n1, n2, n5]}]"}),
        set("recovery.detection", pauses),
        set("recovery.failover", pauses),
        set("recovery.boot", pauses),
        set("backup.boot", pauses),
        set("backup.sync_time", {"0", "0", "10min", "1h"}),
        set("backup.start_cost", {"0", "0.01", "1.5"}),
        set("backup.reach", {"intact", "survivable"}),
        set("recovery.retry", {"true", "false"}),
        set("recovery.reactive", {"true", "false"}),
        set("recovery.paths", {"on-demand", "precomputed"}),
    };
}

}  // namespace

TEST_CASE("random configs keep every rule after every event, and between them show every cause") {
    const ScratchFolder folder;
    CountByCause losses{};
    for (int seed = 0; seed < 600; ++seed) {
        const std::vector<std::string> config = random_config(seed, folder);
        CAPTURE(config);
        std::int64_t rows = 0;
        std::int64_t hit = 0;
        Time downtime{};
        std::map<std::string_view, std::int64_t> outcomes;
        const scenarios::Scenario scenario = scenario_from(config);
        Recorder recorder;
        recorder.failure = [&](const FailureRecord& failure) {
            ++rows;
            hit += failure.chains_hit;
        };
        recorder.incident = [&](const IncidentRecord& incident) {
            downtime += incident.downtime;
            const Incident& spell = incident.chain.incident;
            if (spell.counted && (spell.lost_vnf || spell.loss == Cause::endpoint)) ++outcomes[incident.outcome];
        };
        const RunRecord record = simulate(scenario, 0, recorder);
        REQUIRE(rows == record.failures);
        REQUIRE((record.crashes > 0 ? hit <= record.chains_hit : hit == record.chains_hit));
        REQUIRE(static_cast<double>(downtime.count()) == record.integrals.chains_down);
        REQUIRE(outcomes["recovered"] == record.chains_survived);
        for (std::size_t cause = 0; cause < cause_count; ++cause)
            REQUIRE(outcomes[name_of(static_cast<Cause>(cause))] == record.lost[cause]);
        for (std::size_t cause = 0; cause < cause_count; ++cause) losses[cause] += record.lost[cause];
    }
    for (std::size_t cause = 0; cause <= static_cast<std::size_t>(Cause::endpoint); ++cause) CHECK(losses[cause] > 0);
}

TEST_CASE("a copy of a world, made at any step, ends as the unbroken run does") {
    const ScratchFolder folder;
    const auto trace = [](const RunRecord& run) {
        return std::tuple(run.accepted, run.chains_survived, run.lost, run.backups_started, run.integrals.chains_down,
                          run.integrals.sync_hops);
    };
    for (int seed = 0; seed < 40; ++seed) {
        const scenarios::Scenario scenario = scenario_from(random_config(seed, folder));
        const Recorder nobody;
        std::optional<World> copy;
        {
            World world(scenario, 0);
            EventLoop loop(world, nobody);
            loop.begin();
            const Time pause = scenario.config.end() * seed / 40;
            do copy.emplace(world);
            while (loop.step() && world.now < pause);
        }
        EventLoop loop(*copy, nobody);
        while (loop.step()) continue;
        REQUIRE(trace(loop.finish()) == trace(simulate(scenario, 0)));
    }
}

TEST_CASE("the audit notices a broken state") {
    const scenarios::Scenario scenario = scenario_from({"topology.slots: 10"});
    World world(scenario, 0);
    NetworkState& state = world.state;
    ChainStore& chains = world.chains;
    BackupPools& pools = world.pools;
    Router router(state);
    ChainProvisioning provisioning(state, chains, make_embedder("racheg", {router}));
    Chain& chain = chains[std::get<int>(provisioning.admit(world.workload.next()))];
    const int host = chain.vnfs[0].host;
    audit_state(world);
    CHECK_THROWS_WITH(audit_empty(state), mentions("still held"));

    const std::vector<BackupPools::Family> one_family(1);
    std::string rule;
    SECTION("a backup beside its primary") {
        pools.install({.pools = {{host, 0, 1}}, .assignments = {{host, 0, host, 1}}, .standbys = {}, .cost_bound = {}},
                      one_family, state, {});
        chain.vnfs[0].backup = Vnf::Backup::synchronized;
        rule = "beside its primary";
    }
    SECTION("an overfull node") {
        pools.install({.pools = {{host, 0, 10}}, .assignments = {}, .standbys = {}, .cost_bound = {}}, one_family,
                      state, {});
        rule = "over its slots";
    }
    SECTION("an overfull link") {
        chain.bandwidth = 200'000'000'000;
        state.reserve(chain.route, chain.bandwidth - 100'000'000);
        rule = "over its bandwidth";
    }
    SECTION("a chain that works on a failed node") {
        state.fail_node(host);
        rule = "state disagrees";
    }
    CHECK_THROWS_WITH(audit_state(world), mentions(rule));
}

TEST_CASE("every solver and strategy faces the same requests and failures") {
    const auto seen_with = [](const std::string& layer) {
        std::vector<std::pair<Time, std::string>> seen;
        const RunRecord record =
            simulate(scenario_from({"{duration: 20d, workload.utilization: 0.7, backup.work: 100}", layer}), 3,
                     {{}, [&](const FailureRecord& failure) { seen.emplace_back(failure.time, failure.element); }});
        seen.emplace_back(Time(record.arrivals), "arrivals");
        return seen;
    };
    const auto expected = seen_with("backup.solver: none");
    REQUIRE(expected.size() > 5);
    for (const char* layer :
         {"backup.solver: bs-push", "backup.solver: search", "backup.sharing: dedicated", "embedder: random"}) {
        CHECK(seen_with(layer) == expected);
    }
    CHECK(seen_with("seed: 2") != expected);
}

TEST_CASE("crashes have streams of their own") {
    const auto first_crashes = [](const std::string& layer) {
        std::map<std::int64_t, Time> times;
        Recorder recorder;
        recorder.incident = [&](const IncidentRecord& spell) {
            times.emplace(spell.chain.number, spell.chain.incident.began);
        };
        simulate(scenario_from({"{warmup: 0, duration: 5d, failures.model: none, workload.utilization: 0.1, "
                                "workload.types: [{name: a, uptime: {exponential: 3d}}]}",
                                layer}),
                 0, recorder);
        return times;
    };
    const auto expected = first_crashes("backup.solver: none");
    REQUIRE(expected.size() > 20);
    for (const char* layer :
         {"backup.solver: exact", "backup.sharing: dedicated", "{embedder: random, recovery.reactive: true}"})
        CHECK(first_crashes(layer) == expected);
}

TEST_CASE("pools that keep time, with no time to wait, behave as those that do not") {
    const ScratchFolder folder;
    for (int seed = 0; seed < 100; ++seed) {
        std::vector<std::string> config = random_config(seed, folder);
        config.emplace_back(
            "{backup: {boot: 0, sync_time: 0}, recovery: {retry: false, failover: 0, boot: 0, detour: 0}, audit: "
            "false, workload.types: [ids, nat]}");
        const RunRecord plain = simulate(scenario_from(config), 0);
        config.emplace_back("workload.types: [ids, {name: nat, uptime: 9000y}]");
        const RunRecord timed = simulate(scenario_from(config), 0);
        CAPTURE(config);
        REQUIRE(std::tie(timed.lost, timed.chains_survived, timed.integrals.protected_vnfs) ==
                std::tie(plain.lost, plain.chains_survived, plain.integrals.protected_vnfs));
    }
}
