#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace understudy::scenarios {

/// Where something was written: a file or a flag, and the line in it (0 if it has none).
struct Place {
    std::string source;
    int line = 0;
};

/// The user's input is wrong. The program prints the message and exits 2.
class InputError : public std::runtime_error {
public:
    explicit InputError(const std::string& message) : std::runtime_error(message) {}
    InputError(const Place& place, const std::string& cause)
        : std::runtime_error(place.source + (place.line > 0 ? ":" + std::to_string(place.line) : "") + ": " + cause) {}
};

/// A value does not read. It says why and what is allowed; the caller knows the place and rethrows an InputError.
class ValueError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Returns `read()`, and turns its ValueError into an InputError about `subject` at `place`.
template <typename Read>
auto at_place(const Place& place, std::string_view subject, Read read) {
    try {
        return read();
    } catch (const ValueError& error) {
        throw InputError(place, std::string(subject) + (subject.empty() ? "" : ": ") + error.what());
    }
}

}  // namespace understudy::scenarios
