#include "tests/sim/story.hpp"
#include "tests/support/catch.hpp"

using namespace understudy::sim;

namespace {

/// The VNF is on a and its backup on b, which only m joins to the source. a and m fail together at 130 minutes.
Story behind_m(const std::string& outages, const std::string& config = "{}") {
    return {"s,0 t,0 m,0 a,1,1 b,1,2", "s,a a,t s,m m,b b,t a,b", "10min,9h,s,t,nat", "a,130min,8h " + outages,
            "{recovery.retry: true, " + config.substr(1)};
}

}  // namespace

TEST_CASE("a retry follows a repair, pays no detection, and leaves the chain counted as lost") {
    Story story = behind_m("m,130min,150min");
    const RunRecord record = story.run();
    CHECK((record.chains_hit == 1 && record.lost_to(Cause::no_path) == 1 && record.chains_survived == 0));
    CHECK(record.retried == 1);
    CHECK(downtime_s(record) == 20 * 60 + 1);
    story.config.clear();
    CHECK(downtime_s(story.run()) == 350 * 60);
}

TEST_CASE("a retry uses only backups that held the state when the VNF failed") {
    // b restarts meanwhile.
    CHECK(behind_m("m,130min,150min b,140min,145min").run().retried == 0);
    // The backup was still booting.
    CHECK(behind_m("m,130min,150min", "{backup.boot: 75min}").run().retried == 0);
    // The plan at three hours stops it.
    CHECK(behind_m("m,130min,190min").run().retried == 0);
}

TEST_CASE("a pool that outlives a plan still serves a retry, but not with backups that started later") {
    // c runs another VNF, which keeps a pool on b in use.
    Story story{"s,0 t,0 m,0 x,0 y,0 a,1,1 c,1,2 b,1,90", "s,a a,t s,m m,b b,t a,b x,c c,y c,b",
                "10min,9h,s,t,nat 20min,9h,x,y,nat", "a,130min,8h m,130min,190min", "recovery.retry: true"};
    const RunRecord kept = story.run();
    CHECK((kept.retried == 1 && downtime_s(kept) == 3601));
    story.requests = "10min,9h,s,t,nat 185min,5h,x,y,nat";
    story.outages = "a,130min,8h m,130min,250min";
    CHECK(story.run().retried == 0);
}

TEST_CASE("a plan is followed by a retry, oldest chain first") {
    // The chain on b leaves at 100 minutes, which makes room for one new VM.
    const Story story{"s,0 t,0 a,2,1 b,1,2", "s,a a,t s,b b,t", "1min,3h,s,t,nat 2min,9h,s,t,nat 3min,97min,s,t,nat",
                      "a,90min,8h", "recovery: {retry: true, reactive: true}"};
    const RunRecord record = story.run();
    CHECK((record.lost_to(Cause::no_slot) == 2 && record.retried == 2));
    // The first is back a boot after two hours, and the second a boot after four, once the first has left.
    CHECK(downtime_s(record) == (31 + 151) * 60);
}

TEST_CASE("a chain that is hit during a retry stays in its first incident") {
    const RunRecord record = behind_m("m,130min,150min b,155min,160min", "{recovery.failover: 10min}").run();
    CHECK((record.chains_hit == 1 && record.undecided == 0 && record.retried == 0));
    CHECK(downtime_s(record) == 30 * 60);
}

TEST_CASE("a chain whose end is repaired is routed around what is still down") {
    Story story = diamond();
    story.outages = "s,130min,140min a,135min,8h";
    story.config = "recovery.retry: true";
    const RunRecord record = story.run();
    CHECK((record.lost_to(Cause::endpoint) == 1 && record.chains_hit == 0 && record.retried == 1));
    CHECK(downtime_s(record) == 601);
}
