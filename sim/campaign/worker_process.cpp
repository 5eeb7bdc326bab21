#include "sim/campaign/worker_process.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <map>
#include <thread>
#include <utility>

#include "analysis/atomic_file.hpp"
#include "sim/state/interrupted.hpp"

namespace understudy::campaign {
namespace {

constexpr std::chrono::milliseconds between_looks{50};

/// What a worker sends, followed by a stream's name and a text.
struct Frame {
    enum class Kind : std::uint64_t { output, done, interrupted, plugin_error, error };

    Kind kind = Kind::done;
    std::uint64_t stream_size = 0;
    std::uint64_t text_size = 0;
};

/// Gathers rows by stream, since a frame for each would cost the parent more than they cost the worker.
class FrameSender : public UnitOutput {
public:
    explicit FrameSender(int socket) : socket_(socket) {}

    void write(const std::string& stream, std::string_view text) override {
        constexpr std::size_t worth_sending = 1 << 16;
        std::string& rows = pending_[stream];
        rows += text;
        if (rows.size() >= worth_sending) send(Frame::Kind::output, stream, std::exchange(rows, {}));
    }

    void finish(Frame::Kind kind, std::string_view message) {
        for (const auto& [stream, rows] : std::exchange(pending_, {})) send(Frame::Kind::output, stream, rows);
        send(kind, "", message);
    }

private:
    void send(Frame::Kind kind, std::string_view stream, std::string_view text) const {
        const Frame frame{kind, stream.size(), text.size()};
        std::string bytes(reinterpret_cast<const char*>(&frame), sizeof frame);
        analysis::write_fully(socket_, bytes.append(stream).append(text), "to the campaign");
    }

    int socket_;
    std::map<std::string, std::string> pending_;
};

std::pair<Frame::Kind, std::string> attempt(const WorkerProcess::Task& task, Unit unit, UnitOutput& output) {
    try {
        task(unit, output);
        return {Frame::Kind::done, ""};
    } catch (const sim::Interrupted&) {
        return {Frame::Kind::interrupted, ""};
    } catch (const sim::PluginError& error) {
        return {Frame::Kind::plugin_error, error.what()};
    } catch (const std::exception& error) {
        return {Frame::Kind::error, error.what()};
    }
}

/// It must never return or throw into the parent's stack, whose destructors would touch the results.
[[noreturn]] void serve(int socket, pid_t parent, PluginHost& host, const WorkerProcess::Task& task) noexcept {
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    std::signal(SIGINT, SIG_DFL);
    std::signal(SIGTERM, SIG_DFL);
    try {
        FrameSender sender(socket);
        for (Unit unit; ::getppid() == parent;) {
            const ssize_t size = ::recv(socket, &unit, sizeof unit, MSG_WAITALL);
            if (size < 0 && errno == EINTR) continue;
            if (size != sizeof unit) break;
            const auto [kind, message] = attempt(task, unit, sender);
            host.flush();
            sender.finish(kind, message);
        }
    } catch (...) {
        ::_exit(1);
    }
    ::_exit(0);
}

}  // namespace

WorkerProcess::WorkerProcess(PluginHost& host, const Task& task) {
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
        analysis::throw_file_error("start", "a worker process");
    const pid_t parent = ::getpid();
    try {
        child_ = host.fork();
    } catch (...) {
        if (::getpid() != parent) ::_exit(1);
        for (const int end : ends) ::close(end);
        throw;
    }
    ::close(ends[child_ == 0 ? 0 : 1]);
    if (child_ == 0) serve(ends[1], parent, host, task);
    socket_ = ends[0];
}

WorkerProcess::~WorkerProcess() {
    ::close(socket_);
    if (has_ended()) return;
    ::kill(child_, SIGKILL);
    while (::waitpid(child_, nullptr, 0) < 0 && errno == EINTR) {
    }
}

bool WorkerProcess::has_ended() {
    if (int status = 0; !exit_status_ && ::waitpid(child_, &status, WNOHANG) != 0) exit_status_ = status;
    return exit_status_.has_value();
}

void WorkerProcess::report_death(Unit unit, const std::atomic<bool>& halt) {
    // A terminal's Ctrl-C reaches the workers before the campaign has noticed it.
    for (int look = 0; look < 4; ++look) {
        sim::throw_if_stopped(&halt);
        std::this_thread::sleep_for(between_looks);
    }
    const int status = has_ended() ? *exit_status_ : 0;
    throw sim::PluginError(fmt::format(
        "the process that ran replication {} ended with {} {}: a plug-in crashed or exited, or memory ran out",
        unit.replication, WIFSIGNALED(status) ? "signal" : "exit code",
        WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status)));
}

void WorkerProcess::receive(Unit unit, void* bytes, std::size_t size, const std::atomic<bool>& halt) {
    for (std::size_t done = 0; done < size;) {
        sim::throw_if_stopped(&halt);
        const ssize_t more = ::recv(socket_, static_cast<char*>(bytes) + done, size - done, MSG_DONTWAIT);
        if (more > 0) {
            done += more;
            continue;
        }
        if (more == 0 || (errno != EAGAIN && errno != EINTR) || has_ended()) report_death(unit, halt);
        pollfd wanted{socket_, POLLIN, 0};
        ::poll(&wanted, 1, static_cast<int>(between_looks.count()));
    }
}

void WorkerProcess::perform(Unit unit, UnitOutput& output, const std::atomic<bool>& halt) {
    if (::send(socket_, &unit, sizeof unit, MSG_NOSIGNAL) != sizeof unit) report_death(unit, halt);
    std::string body;
    while (true) {
        Frame frame;
        receive(unit, &frame, sizeof frame, halt);
        body.resize(frame.stream_size + frame.text_size);
        receive(unit, body.data(), body.size(), halt);
        switch (frame.kind) {
            case Frame::Kind::output:
                output.write(body.substr(0, frame.stream_size), std::string_view(body).substr(frame.stream_size));
                break;
            case Frame::Kind::done: return;
            case Frame::Kind::interrupted: throw sim::Interrupted();
            case Frame::Kind::plugin_error: throw sim::PluginError(body);
            case Frame::Kind::error: throw std::runtime_error(body);
        }
    }
}

}  // namespace understudy::campaign
