#pragma once

#include <optional>

#include "sim/actions/interrupts.hpp"
#include "sim/python/conversions.hpp"
#include "sim/state/interrupted.hpp"

namespace understudy::python {

/// Returns `work(stop)`, run without the GIL. In the main thread Ctrl-C sets `stop`, and no result is then returned.
template <class Work>
auto call_engine(Work work) {
    const nb::module_ threading = nb::module_::import_("threading");
    std::optional<actions::Interrupts> interrupts;
    if (threading.attr("current_thread")().is(threading.attr("main_thread")()))
        interrupts.emplace(actions::Interrupts::Role::library);
    const std::atomic<bool>* stop = interrupts ? interrupts->flag() : nullptr;
    const nb::gil_scoped_release others_may_run;
    auto result = work(stop);
    sim::throw_if_stopped(stop);
    return result;
}

}  // namespace understudy::python
