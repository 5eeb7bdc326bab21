#include "solvers/contract/tariff.hpp"

#include <cmath>
#include <stdexcept>
#include <utility>

namespace understudy::solvers {

// Two plans differ by at most the free slots, both in what they keep and in what they start. So only fractions of such
// numbers can tie them, and the descent of the Stern-Brocot tree may stop at the first one with a larger part.
void Tariff::choose_fraction(const Instance& instance) {
    Cost slots = 0;
    Cost free = 0;
    for (int node = 0; node < instance.node_count(); ++node) {
        slots += instance.slots[node];
        free += instance.free_slots(node);
    }
    std::pair<Cost, Cost> below{0, 1};
    std::pair<Cost, Cost> above{1, 0};
    while (true) {
        start = below.first + above.first;
        keep = below.second + above.second;
        // Each unprotected VNF must be able to outweigh all backups.
        if (static_cast<double>(dearest_slot()) * static_cast<double>(slots) * static_cast<double>(slots) > 0x1p62) {
            throw std::length_error("start_cost has too many digits for a network of so many slots");
        }
        const double excess = static_cast<double>(start) / static_cast<double>(keep) / start_cost - 1;
        if (std::abs(excess) < 1e-14 || std::max(start, keep) > free) return;
        (excess < 0 ? below : above) = {start, keep};
    }
}

}  // namespace understudy::solvers
