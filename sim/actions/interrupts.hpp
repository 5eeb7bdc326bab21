#pragma once

#include <atomic>

namespace understudy::actions {

/// While it lives, Ctrl-C sets a flag, and still reaches the handler that was there, such as Python's. Only the main
/// thread may make one. They nest.
class Interrupts {
public:
    /// In a `program`, SIGTERM counts too, and a second signal ends the process at once.
    enum class Role { program, library };

    explicit Interrupts(Role role);
    Interrupts(const Interrupts&) = delete;
    Interrupts& operator=(const Interrupts&) = delete;
    ~Interrupts();

    const std::atomic<bool>* flag() const;

private:
    Role role_;
};

}  // namespace understudy::actions
