#pragma once

#include <string>

/// The path of a file in tests/scenarios/fixtures.
inline std::string fixture(const std::string& name) {
    return UNDERSTUDY_SOURCE_DIR "/tests/scenarios/fixtures/" + name;
}
