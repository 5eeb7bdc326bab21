#include "tests/fuzz/targets.hpp"
#include "tests/support/catch.hpp"

TEST_CASE("every fuzz target passes on the fixtures and the kept inputs") {
    for (const std::string folder : {"/tests/scenarios/fixtures", "/tests/fuzz/inputs"}) {
        for (const auto& file : std::filesystem::directory_iterator(UNDERSTUDY_SOURCE_DIR + folder)) {
            for (const understudy::fuzz::Target& target : understudy::fuzz::targets) {
                INFO(target.name << " on " << file.path());
                CHECK_NOTHROW(target.run(understudy::scenarios::read_bytes(file.path())));
            }
        }
    }
}
