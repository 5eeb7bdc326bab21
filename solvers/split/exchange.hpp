#pragma once

#include <cstdint>

#include "solvers/contract/budget.hpp"
#include "solvers/split/layout.hpp"

namespace understudy::solvers::split {

/// Where two failures cannot all be covered: on full hosts, trades a backup of one type for one of another, for as
/// long as that leaves fewer pairs of nodes uncovered. It never protects fewer VNFs against one failure.
void exchange_backups(Layout& layout, std::uint64_t seed, Budget& budget);

}  // namespace understudy::solvers::split
