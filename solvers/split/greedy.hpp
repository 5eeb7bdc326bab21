#pragma once

#include "solvers/contract/budget.hpp"
#include "solvers/split/goal.hpp"

namespace understudy::solvers::split {

/// Adds backups where they meet the most needs of one failure, for as long as there is room that helps.
void cover_single_failures(Layout& layout);

/// Takes away the backups that no need of one failure relies on.
void drop_spare_backups(Layout& layout);

/// Adds backups until each group has only its unavoidable shortfall under two failures, or no room helps its worst
/// need.
void cover_worst_pairs(Layout& layout, const Goal& goal, Budget& budget);

/// Adds backups until no free slot would save a VNF when any two nodes fail.
void cover_remaining_pairs(Layout& layout, Budget& budget);

}  // namespace understudy::solvers::split
