#include "sim/python/plain_counts.hpp"

#include <algorithm>
#include <memory>
#include <span>

namespace understudy::python {
namespace {

using Counts = std::optional<std::vector<int>>;

template <class Number>
Counts counts_in(const Py_buffer& view, int end) {
    std::vector<int> counts(view.len / sizeof(Number));
    for (std::size_t index = 0; index < counts.size(); ++index) {
        Number number{};
        std::memcpy(&number, static_cast<const char*>(view.buf) + index * sizeof number, sizeof number);
        if (!(number >= 0 && number < end)) return std::nullopt;
        counts[index] = static_cast<int>(number);
        if (counts[index] != number) return std::nullopt;
    }
    return counts;
}

Counts counts_of_array(nb::handle answer, std::initializer_list<int> shape, int end) {
    Py_buffer view;
    if (PyObject_GetBuffer(answer.ptr(), &view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) != 0) {
        PyErr_Clear();
        return std::nullopt;
    }
    const std::unique_ptr<Py_buffer, decltype(&PyBuffer_Release)> release(&view, PyBuffer_Release);
    if (view.itemsize != 8 || !std::ranges::equal(std::span(view.shape, view.ndim), shape)) return std::nullopt;
    const std::string_view format = view.format;
    if (format == "d") return counts_in<double>(view, end);
    return format == "l" || format == "q" ? counts_in<std::int64_t>(view, end) : std::nullopt;
}

Counts counts_of_list(const nb::list& answer, int length, int end) {
    if (static_cast<int>(answer.size()) != length) return std::nullopt;
    std::vector<int> counts;
    counts.reserve(length);
    for (const nb::handle item : answer) {
        if (PyBool_Check(item.ptr())) return std::nullopt;
        // By `__index__`, which NumPy's whole numbers have too.
        const Py_ssize_t number = PyNumber_AsSsize_t(item.ptr(), nullptr);
        if (number < 0 || number >= end) {
            PyErr_Clear();
            return std::nullopt;
        }
        counts.push_back(static_cast<int>(number));
    }
    return static_cast<int>(counts.size()) == length ? Counts(std::move(counts)) : std::nullopt;
}

}  // namespace

Counts plain_counts(nb::handle answer, std::initializer_list<int> shape, int end) {
    if (!nb::isinstance<nb::list>(answer)) return counts_of_array(answer, shape, end);
    return shape.size() == 1 ? counts_of_list(nb::borrow<nb::list>(answer), *shape.begin(), end) : std::nullopt;
}

}  // namespace understudy::python
