#pragma once

#include <initializer_list>
#include <optional>
#include <vector>

#include "sim/python/conversions.hpp"

namespace understudy::python {

/// The numbers of a plug-in's answer in its usual forms: a list of ints, or a contiguous array of 64-bit numbers. Unset
/// unless it has the shape and holds only whole numbers from 0 to before `end`. The package then takes a closer look,
/// which has words for what is wrong, but takes ten times as long as the rest of a call.
std::optional<std::vector<int>> plain_counts(nb::handle answer, std::initializer_list<int> shape, int end);

}  // namespace understudy::python
