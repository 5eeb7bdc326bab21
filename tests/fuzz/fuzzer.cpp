#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.hpp"

/// libFuzzer's entry. The variable FUZZ_TARGET names the target.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace understudy::fuzz;
    const char* name = std::getenv("FUZZ_TARGET");
    const auto target = std::ranges::find(targets, std::string_view(name ? name : ""), &Target::name);
    require(target != targets.end(), "FUZZ_TARGET names a target");
    target->run(std::string(data, data + size));
    return 0;
}
