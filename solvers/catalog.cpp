#include "solvers/catalog.hpp"

#include <algorithm>
#include <array>

#include "solvers/exact/exact.hpp"
#include "solvers/paper/backup_sharing.hpp"
#include "solvers/paper/ilp.hpp"
#include "solvers/search/search.hpp"
#include "solvers/split/split.hpp"
#include "solvers/tight/ilp_tight.hpp"

namespace understudy::solvers {

std::span<const Solver> all_solvers() {
    static const std::array table{
        Solver{"bs-pull", false, solve_bs_pull, true},
        Solver{"bs-push", false, solve_bs_push, true},
        Solver{"ilp", false, solve_ilp},
        Solver{"ilp-tight", false, solve_ilp_tight},
        Solver{"exact", false, solve_exact},
        Solver{"search", false, solve_search},
        Solver{"split", true, solve_split},
    };
    return table;
}

const Solver* find_solver(std::string_view name) {
    const std::span<const Solver> solvers = all_solvers();
    const auto found = std::ranges::find(solvers, name, &Solver::name);
    return found == solvers.end() ? nullptr : &*found;
}

}  // namespace understudy::solvers
