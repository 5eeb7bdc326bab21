#include "sim/campaign/journal.hpp"

#include "scenarios/text/text_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"

using namespace understudy::campaign;

namespace {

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
        Journal journal(path, "layout", Journal::Access::append);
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
            Journal journal(path, "layout", Journal::Access::append);
            for (int replication = 0; replication < 2; ++replication) {
                REQUIRE(journal.has({0, replication}) == (ends[replication] <= at));
                if (!journal.has({0, replication})) add_unit(journal, replication);
            }
        }
        REQUIRE(Journal(path, "layout", Journal::Access::read).read({0, 1}, "rows") == "row 1");
    }
}

TEST_CASE("long outputs of units that run at once do not mix") {
    const ScratchFolder folder;
    Journal journal(folder.path("journal"), "layout", Journal::Access::append);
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
    {
        Journal journal(folder.path("journal"), "old", Journal::Access::append);
        add_unit(journal, 0);
    }
    CHECK_THROWS_WITH(Journal(folder.path("journal"), "new", Journal::Access::append), mentions("other columns"));
    CHECK(Journal(folder.path("journal"), "old", Journal::Access::read).has({0, 0}));
}
