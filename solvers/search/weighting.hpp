#pragma once

#include "solvers/contract/budget.hpp"
#include "solvers/search/coverage.hpp"
#include "solvers/search/dice.hpp"

namespace understudy::solvers {

/// Protects the same VNFs with fewer backups, by a weighting search. It holds the pools at one backup less than the
/// best plan, which exposes a few groups. Each move serves one of those and pays by shrinking the pools that are missed
/// least. A group gains weight for as long as it is exposed, so the hard ones come to be served first.
///
/// It starts from the plan that `coverage` holds and has kept, and keeps the best. It stops at `enough_backups`.
void squeeze(Coverage& coverage, int enough_backups, Dice& dice, Budget& budget);

}  // namespace understudy::solvers
