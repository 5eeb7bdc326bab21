#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "sim/campaign/journal.hpp"
#include "sim/campaign/plugin_host.hpp"

namespace understudy::campaign {

/// A copy of this process that performs units and sends their output back, so that only the parent writes the journal.
/// Being a fork, it has every function that the parent has, also one typed into a notebook.
class WorkerProcess {
public:
    using Task = std::function<void(Unit, UnitOutput&)>;

    /// Call it before the campaign starts any thread. The worker dies with the calling thread.
    WorkerProcess(PluginHost& host, const Task& task);
    WorkerProcess(const WorkerProcess&) = delete;
    WorkerProcess& operator=(const WorkerProcess&) = delete;
    ~WorkerProcess();

    /// Passes on what the task throws. Throws sim::Interrupted soon after `halt`, whatever the worker is doing.
    void perform(Unit unit, UnitOutput& output, const std::atomic<bool>& halt);

private:
    void receive(Unit unit, void* bytes, std::size_t size, const std::atomic<bool>& halt);
    [[noreturn]] void report_death(Unit unit, const std::atomic<bool>& halt);
    bool has_ended();

    pid_t child_ = -1;
    int socket_ = -1;
    std::optional<int> exit_status_;
};

}  // namespace understudy::campaign
