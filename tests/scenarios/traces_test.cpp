#include "scenarios/traces.hpp"

#include "scenarios/text/text_file.hpp"
#include "tests/scenarios/fixtures.hpp"
#include "tests/scenarios/topology/parse.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"

using namespace understudy::scenarios;
using namespace std::chrono_literals;

namespace {

using Rows = std::vector<std::tuple<int, Time, Time>>;

struct TraceFiles {
    ScratchFolder folder;
    NodeIndex nodes{parse(read_text(fixture("kite.gml"))).nodes};
    TraceFacts facts;

    Rows outages(const std::string& text, const std::string& start = "") {
        Rows rows;
        for (const Outage& row : read_outage_trace(folder.write("t.csv", text), nodes, start, &facts))
            rows.emplace_back(row.node, row.down, row.up);
        return rows;
    }

    std::vector<TracedRequest> requests(const std::string& text, const std::string& start = "") {
        return read_request_trace(folder.write("t.csv", text), nodes, {"firewall", "nat", "load balancer"}, start,
                                  &facts);
    }
};

}  // namespace

TEST_CASE_METHOD(TraceFiles, "outages may be unsorted, overlapping, simultaneous or of no length") {
    const Rows expected{{1, 0h, 36h}, {0, 1h, 1h}, {1, 1h, 2h}};
    CHECK(outages("node,down,up\n0,1 h,1hour\n1,60min,2h\n1,0,1.5d") == expected);
    CHECK(outages("Up (h);Node;down_min\n1;0;60\n2;1;60\n1,5 d;1;0") == expected);
    CHECK(outages("node,down,duration\n0,1h,0\n1,1h,1h\n1,0,36h") == expected);
    CHECK(outages("node,down,up\n").empty());
    CHECK(facts.notes.empty());
}

TEST_CASE_METHOD(TraceFiles, "dates count from the earliest, or from the start") {
    const std::string text = read_text(fixture("outages.csv"));
    CHECK(outages(text) == Rows{{3, 0s, 0s}, {0, 12h - 500ms, never}, {2, 24h - 500ms, 30h + 30min - 500ms}});
    CHECK(outages(text, "2024-03-02T00:00Z") == Rows{{2, 0s, 6h + 30min}, {0, 0s, never}});
    CHECK_THAT(lines(facts.notes), mentions("dropped 1 outage") && mentions("1 outage with no end"));
    CHECK_THROWS_WITH(outages(text, "2024-03-02"), mentions("zone"));
    CHECK(outages("node,down,up\n0,2024-02-28T00:00Z,2024-03-01T00:00Z", "2024-02-27") == Rows{{0, 24h, 72h}});
}

TEST_CASE_METHOD(TraceFiles, "a bad outage names its line") {
    const auto [row, cause] = GENERATE(table<std::string, std::string>({{"9,1h,2h", "unknown node '9'"},
                                                                        {"0,2h,1h", "before its start"},
                                                                        {"0,1,2", "no unit"},
                                                                        {"0,,2h", "empty"},
                                                                        {",1h,2h", "empty"},
                                                                        {"0,-1h,2h", "negative"},
                                                                        {"0,1h,NaN", "does not read"},
                                                                        {"0,1h,2024-01-01", "alike"},
                                                                        {"0,01/02/2024,", "ambiguous"}}));
    CHECK_THROWS_WITH(outages("node,down,up\n0,1h,2h\n" + row), mentions("t.csv:3") && mentions(cause));
}

TEST_CASE_METHOD(TraceFiles, "a trace that is unclear as a whole is refused") {
    CHECK_THROWS_WITH(outages("0,1h,2h"), mentions("header"));
    CHECK_THROWS_WITH(outages("node,down\n0,1h"), mentions("up"));
    CHECK_THROWS_WITH(outages("node,down,up\n0,1h,2h", "2024-01-01"), mentions("durations"));
    CHECK_THROWS_WITH(outages("node,down,up\n0,2024-01-01 10:00,2024-01-01 11:00Z"), mentions("zone"));
    CHECK_THROWS_WITH(requests("arrival,lifetme\n1h,2h"), mentions("did you mean 'lifetime'"));
    CHECK_THROWS_WITH(requests("arrival\n"), mentions("no requests"));
}

TEST_CASE_METHOD(TraceFiles, "a request states as much as it likes") {
    const std::vector<TracedRequest> read = requests(read_text(fixture("requests.csv")));
    REQUIRE(read.size() == 2);
    CHECK(read[0].arrival == 30s);
    CHECK_FALSE(
        (read[0].lifetime || read[0].source || read[0].bandwidth || read[0].revenue || !read[0].functions.empty()));
    CHECK(read[1].arrival == 90min);
    CHECK(read[1].lifetime == 36h);
    CHECK(read[1].source == 0);
    CHECK(read[1].destination == 2);
    CHECK(read[1].functions == std::vector{0, 1, 0});
    CHECK(read[1].instances == 2);
    CHECK(read[1].bandwidth == 100'000'000);
    CHECK(read[1].max_delay == 20ms);
    CHECK(read[1].revenue == 7.5);

    for (const std::string chain : {"NAT->load balancer", "nat|load balancer", "\"nat, load balancer\""}) {
        CHECK(requests("arrival,functions\n0," + chain)[0].functions == std::vector{1, 2});
    }
    CHECK(requests("arrival,customer\n2024-01-01,a\n2024-01-03,b", "2024-01-02").at(0).arrival == 24h);
    CHECK_THAT(lines(facts.notes), mentions("not used: 'customer'") && mentions("dropped 1 request"));
    CHECK_THROWS_WITH(requests("arrival,functions\n0,nat firewal"),
                      mentions("t.csv:2") && mentions("did you mean 'firewall'"));
    CHECK_THROWS_WITH(requests("arrival,instances\n0,0"), mentions("from 1 to"));
    CHECK_THROWS_WITH(requests("arrival,bandwidth\n0,unlimited"), mentions("unlimited"));
}
