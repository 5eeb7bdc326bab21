#include "sim/actions/interrupts.hpp"

#include <csignal>

namespace understudy::actions {
namespace {

struct Watch {
    std::atomic<bool> interrupted{false};
    int depth = 0;
    struct sigaction before_interrupt{};
    struct sigaction before_terminate{};
};

/// A signal handler takes no argument of ours, so this has static storage.
Watch& watch() {
    static Watch only;
    return only;
}

void on_signal(int number) {
    watch().interrupted = true;
    const struct sigaction& before = number == SIGINT ? watch().before_interrupt : watch().before_terminate;
    if ((before.sa_flags & SA_SIGINFO) == 0 && before.sa_handler != SIG_DFL && before.sa_handler != SIG_IGN)
        before.sa_handler(number);
}

}  // namespace

Interrupts::Interrupts(Role role) : role_(role) {
    if (watch().depth++ > 0) return;
    watch().interrupted = false;
    struct sigaction action{};
    action.sa_handler = on_signal;
    action.sa_flags = SA_RESTART | (role == Role::program ? SA_RESETHAND : 0);
    sigaction(SIGINT, &action, &watch().before_interrupt);
    if (role == Role::program) sigaction(SIGTERM, &action, &watch().before_terminate);
}

Interrupts::~Interrupts() {
    if (--watch().depth > 0) return;
    sigaction(SIGINT, &watch().before_interrupt, nullptr);
    if (role_ == Role::program) sigaction(SIGTERM, &watch().before_terminate, nullptr);
}

const std::atomic<bool>* Interrupts::flag() const { return &watch().interrupted; }

}  // namespace understudy::actions
