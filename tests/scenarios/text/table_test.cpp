#include "scenarios/text/table.hpp"

#include <array>

#include "scenarios/text/limits.hpp"
#include "tests/support/catch.hpp"

using namespace understudy::scenarios;

namespace {

using Cells = std::vector<std::string>;
using Rows = std::vector<Cells>;

constexpr std::array columns{Column{"name", true}, Column{"maxdelay"}};

Rows read(const std::string& text) {
    Table table = Table::open(text, "f", columns);
    const int name = *table.index_of(columns[0]);
    const int delay = table.index_of(columns[1]).value();
    Rows rows;
    while (table.next()) rows.push_back({std::string(table.cell(name)), table.number(delay)});
    return rows;
}

}  // namespace

TEST_CASE("a table reads the same however it is laid out") {
    for (const char* text :
         {"name,max_delay\na b,1.125\nc,\n", "NAME;Max Delay\na b;1,125\nc\n", "maxDelay (ms)\tName\n1.125\ta b\n\tc",
          "sep=|\nname|max-delay\na b|1.125\nc|\n",
          "Name\nA title, with a comma\n,,\n name , max_delay_ms ,\n\n\"a b\" , \"1.125\",\n,,\n# remark, too\nc,,\n",
          ",name,max_delay\n0,a b,1.125\n,name,max_delay\n1,c,", "# name max_delay\n\"a b\"  1.125 # remark\nc"}) {
        INFO(text);
        CHECK(read(text) == Rows{{"a b", "1.125"}, {"c", ""}});
    }
}

TEST_CASE("quoted cells keep commas, quotes and line ends, and lines are still counted") {
    CHECK(read("name,max_delay\n\"=a,\"\"b\"\"\nc\",1\n\"#1\",2") == Rows{{"=a,\"b\"\nc", "1"}, {"#1", "2"}});
    CHECK_THROWS_WITH(read("name,max_delay\n\"a\nb\",1\nc,2,5"), mentions("f:4") && mentions("3 cells"));
}

TEST_CASE("the table settles a decimal mark, or says that it cannot") {
    CHECK(read("name\tmax_delay\na\t1,500\nb\t0,5")[0][1] == "1.500");
    CHECK(read("name;max_delay\na;1.500\nb;0.5")[0][1] == "1.500");
    CHECK(read("name\tmax_delay\na\t1,500")[0][1] == "1,500");  // which no parser takes
    CHECK_THROWS_WITH(read("name;max_delay\na;1.500\nb;0,5"), mentions("ambiguous"));
    CHECK_THROWS_WITH(read("name\tmax_delay\na\t1.500\nb\t0,5\nc\t0.5"), mentions("ambiguous"));
    CHECK_THROWS_WITH(read("name;max_delay\n1.5h;1.500"), mentions("ambiguous"));
}

TEST_CASE("a broken table names its cause") {
    CHECK_THROWS_WITH(read("a,b\n1,2"), mentions("f:1") && mentions("no header row that names name"));
    CHECK_THROWS_WITH(read("name,Name,max_delay\n"), mentions("twice"));
    CHECK_THROWS_WITH(read("name,max_delay\n\"a,1\nb,2"), mentions("f:2") && mentions("never closed"));
    CHECK_THROWS_WITH(read("name,max_delay\n#1,2"), mentions("f:2") && mentions("ambiguous"));
    CHECK_THROWS_WITH(read("name,max_delay\n" + std::string(max_columns, ',')), mentions("limit"));
    CHECK_THROWS_WITH(read(std::string(max_rows + 1, '\n')), mentions("limit"));
}
