#include "sim/campaign/journal.hpp"

#include "scenarios/text/text_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"

using namespace understudy::campaign;

namespace {

Layout plain_layout() { return {"scenario", {{"rows", {"a"}}}}; }

void add_unit(Journal& journal, int replication) {
    UnitWriter writer(journal, {0, replication});
    writer.write("rows", "row " + std::to_string(replication));
    writer.write("other", "x");
    writer.complete();
}

}  // namespace

TEST_CASE("a journal that is cut or damaged at any byte keeps exactly the units before it, and can be continued") {
    const ScratchFolder folder;
    const std::string path = folder.path("journal");
    std::vector<std::size_t> ends;
    {
        Journal journal(path, plain_layout(), Journal::Access::append);
        for (int replication = 0; replication < 2; ++replication) {
            add_unit(journal, replication);
            ends.push_back(std::filesystem::file_size(path));
        }
    }
    const std::string whole = understudy::scenarios::read_bytes(path);
    const bool cut = GENERATE(true, false);
    for (std::size_t at = 0; at < whole.size(); ++at) {
        std::string bytes = whole;
        bytes[at] ^= 1;
        folder.write("journal", cut ? whole.substr(0, at) : bytes);
        {
            Journal journal(path, plain_layout(), Journal::Access::append);
            for (int replication = 0; replication < 2; ++replication) {
                REQUIRE(journal.has({0, replication}) == (ends[replication] <= at));
                if (!journal.has({0, replication})) add_unit(journal, replication);
            }
        }
        REQUIRE(Journal(path, plain_layout(), Journal::Access::read).read({0, 1}, "rows") == "row 1");
    }
}

TEST_CASE("long outputs of units that run at once do not mix") {
    const ScratchFolder folder;
    Journal journal(folder.path("journal"), plain_layout(), Journal::Access::append);
    UnitWriter one(journal, {0, 0});
    UnitWriter other(journal, {1, 0});
    for (int row = 0; row < 10; ++row) {
        one.write("rows", std::string(100'000, 'a'));
        other.write("rows", std::string(100'000, 'b'));
    }
    CHECK(std::filesystem::file_size(folder.path("journal")) > 1'500'000);  // it is not kept in memory
    other.complete();
    CHECK_FALSE(journal.has({0, 0}));
    CHECK(journal.read({1, 0}, "rows") == std::string(1'000'000, 'b'));
}

TEST_CASE("a journal with other columns is refused, and left as it is") {
    const ScratchFolder folder;
    const Layout old("scenario", {{"rows", {"a", "b"}}});
    {
        Journal journal(folder.path("journal"), old, Journal::Access::append);
        add_unit(journal, 0);
    }
    for (const Layout& other :
         {plain_layout(), Layout("scenario", {{"rows", {"b", "a"}}}), Layout("scenario", {{"rows", {"a", "bb"}}}),
          Layout("scenario", {{"other", {"a", "b"}}}), Layout("scenario,case", {{"rows", {"a", "b"}}})}) {
        CHECK_THROWS_WITH(Journal(folder.path("journal"), other, Journal::Access::append), mentions("other columns"));
    }
    CHECK(Journal(folder.path("journal"), old, Journal::Access::read).has({0, 0}));
}

TEST_CASE("a journal gains columns and tables over several versions, and keeps every row whole") {
    const ScratchFolder folder;
    const std::string lead = "scenario,\"odd:\nkey\"";
    const std::vector<Layout> versions{
        {lead, {{"rows", {"a", "name"}, {"a"}, "seen"}}},
        {lead, {{"rows", {"a", "name", "b"}, {"a", "b"}, "seen"}}},
        {lead, {{"new", {"z"}}, {"rows", {"a", "name", "b", "note", "c"}, {"a", "b", "c"}, "seen"}}}};
    const std::vector<std::string> rows{"1,\"x\"\"\ny\"\n2,z\n", "3,x,4\n", "5,x,6,y,7\n"};
    const std::vector<std::string> seen{"1 1 2 1 ", "3 1 4 1 ", "5 1 6 1 7 1 "};
    for (int version = 0; version < 3; ++version) {
        Journal journal(folder.path("journal"), versions[version], Journal::Access::append);
        CHECK(journal.migrated_units() == version);
        UnitWriter writer(journal, {0, version});
        writer.write("rows", rows[version]);
        writer.write("seen", seen[version]);
        writer.complete();
        CHECK(journal.read({0, version}, "rows") == rows[version]);
    }
    const Journal journal(folder.path("journal"), versions[2], Journal::Access::read);
    CHECK(journal.read({0, 0}, "rows") == "1,\"x\"\"\ny\",,,\n2,z,,,\n");
    CHECK(journal.read({0, 0}, "seen") == "1 1 nan 1 nan 1 2 1 nan 1 nan 1 ");
    CHECK(journal.read({0, 1}, "rows") == "3,x,4,,\n");
    CHECK(journal.read({0, 1}, "seen") == "3 1 4 1 nan 1 ");
    CHECK(journal.read({0, 2}, "rows") == rows[2]);
    CHECK_THROWS_WITH(Journal(folder.path("journal"), versions[0], Journal::Access::read), mentions("later version"));
}
