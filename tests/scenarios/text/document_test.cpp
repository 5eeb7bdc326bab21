#include "scenarios/text/document.hpp"

#include <fmt/format.h>

#include "scenarios/text/limits.hpp"
#include "scenarios/text/text_file.hpp"
#include "tests/scenarios/fixtures.hpp"
#include "tests/support/catch.hpp"

using namespace understudy::scenarios;

namespace {

std::string flow(const std::string& text) { return to_flow_yaml(parse_document(text, "f")); }

}  // namespace

TEST_CASE("YAML reads with anchors and merges") {
    const Value document = parse_document(read_text(fixture("values.yaml")), "f");
    CHECK(to_flow_yaml(*document.find("groups")) ==
          R"([{uptime: {exponential: 30d}, nodes: [n1, n 2, "it's"], downtime: "1,5h"}])");
    CHECK(document.find("empty")->kind == Value::Kind::null);
    CHECK(document.find("text")->text == "two\nlines\n");
    CHECK(document.find("text")->line == 7);
    CHECK(flow("a: &a {x: 1}\nb: &b {x: 2, y: 2}\nc: {<<: [*a, *b]}") ==
          "{a: {x: 1}, b: {x: 2, y: 2}, c: {x: 1, y: 2}}");
    CHECK(flow("a:\n\u00A0\u00A0b:\u00A01") == "{a: {b: 1}}");
    CHECK(flow("# nothing\n") == "null");
    CHECK(flow("a:\n\tb:\n\t\t- c: 1\n\t\t  d: 2") == "{a: {b: [{c: 1, d: 2}]}}");
}

TEST_CASE("JSON keeps its lines and the text of its numbers") {
    const Value document = parse_document("{\"a\":\n[1\n,2.50,\n\"x\\ny\"],\n\"b\": null}", "f");
    const std::vector<Value>& items = document.find("a")->items;
    CHECK(document.find("a")->line == 1);
    CHECK(std::vector{items[0].line, items[1].line, items[2].line, document.find("b")->line} ==
          std::vector{2, 3, 4, 5});
    CHECK(items[1].text == "2.50");
    CHECK(flow(R"({"a": [1, NaN,],})") == "{a: [1, NaN]}");
}

TEST_CASE("a broken document names its line") {
    CHECK_THROWS_WITH(flow("a: 1\nb: 2\na: 3"), mentions("f:3") && mentions("twice, first on line 1"));
    CHECK_THROWS_WITH(flow("{\"a\": 1,\n\"a\": 2}"), mentions("f:2") && mentions("twice"));
    CHECK_THROWS_WITH(flow("a: 1\n---\nb: 2"), mentions("f:2") && mentions("second YAML document"));
    CHECK_THROWS_WITH(flow("a: \"open\nb: 2\n"), mentions("never closed"));
    CHECK_THROWS_WITH(flow("{\"a\": [1,\n2}"), mentions("f:2") && mentions("bad JSON"));
    CHECK_THROWS_WITH(flow("a:\n  b: 1\n\tc: 2"), mentions("f:3") && mentions("tab"));
    CHECK_THROWS_WITH(flow("a: &a [*a]"), mentions("inside"));
    CHECK_THROWS_AS(flow(","), InputError);
}

TEST_CASE("a decimal comma between brackets is not split in silence") {
    for (const char* text : {"a: [2,5 ms, 3ms]", "a: [0,5ms]", "a: [0,05]", "a: [0,15, 0,25]", "a: [1, 2,5]",
                             "a: {mean: 2,5}", "a: {mean: 2,5h, sigma: 1}"}) {
        CHECK_THROWS_WITH(flow(text), mentions("ambiguous"));
    }
    CHECK(flow("a: [20,50]") == "{a: [20, 50]}");
    CHECK(flow("a: [1ms,5ms]") == "{a: [1ms, 5ms]}");
    CHECK(flow("a: [0,0.5,1]") == "{a: [0, 0.5, 1]}");
}

TEST_CASE("documents past the limits are refused") {
    const auto nested = [](std::size_t depth) { return std::string(depth, '[') + std::string(depth, ']'); };
    CHECK(flow(nested(max_nesting)) == nested(max_nesting));
    CHECK_THROWS_WITH(flow(nested(max_nesting + 1)), mentions("nest deeper"));
    CHECK_THROWS_WITH(flow("a: " + nested(1'000'000)), mentions("nest deeper"));
    CHECK_THROWS_WITH(flow("a: &a " + nested(40) + "\nb: " + std::string(40, '[') + "*a" + std::string(40, ']')),
                      mentions("nest deeper"));
    std::string doubling = "a0: &a0 [x, x]\n";
    for (int level = 1; level < 40; ++level) doubling += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", level, level - 1);
    CHECK_THROWS_WITH(flow(doubling), mentions("aliases expand"));
    CHECK_THROWS_WITH(flow("[" + std::string(max_values, ',')), mentions("values"));
    CHECK_THROWS_WITH(flow(std::string(max_yaml_bytes + 1, 'a')), mentions("4 MiB"));
}

TEST_CASE("any text survives being written as YAML") {
    for (const char* text : {"", "null", "~", "a: b", "a, b", "#", "- x", "*a", "<<", "\"\\", " x ", "a\nb\t",
                             "ö:\u00A0", "---", "[1]", "2,5"}) {
        const Value scalar{Value::Kind::scalar, text, text, {}};
        CHECK(parse_document(to_flow_yaml(scalar), "f").text == text);
        const Value map = parse_document("a: " + to_flow_yaml({Value::Kind::map, {}, {}, {scalar}}), "f").items.at(0);
        CHECK(map.items.at(0).key == text);
        CHECK(map.items.at(0).text == text);
    }
}
