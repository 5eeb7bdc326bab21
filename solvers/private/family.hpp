#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "solvers/contract/transport.hpp"
#include "solvers/private/private_backups.hpp"

namespace understudy::solvers::private_backups {

/// One bit for each group of a family. A family on more nodes is planned in parts, whose pools then add up.
using GroupSet = std::uint64_t;
inline constexpr std::size_t most_groups = 64;

struct Site {
    int host = 0;
    GroupSet serves = 0;
    int count = 0;    ///< backups there
    int staying = 0;  ///< those of them that may not move
};

/// Deficits summed over the failures of one node, and over those of two nodes or of a rack.
using Loss = std::pair<long, long>;

struct Family {
    std::span<const FamilyGroup> groups;
    std::vector<Site> pools;

    int size() const { return groups.front().size; }
    void add(const Site& site, int count);
};

/// Counts what failures would cost a family.
class LossCounter {
public:
    LossCounter(const Reach& reach, std::span<const std::vector<int>> racks);

    Loss count(const Family& family, Tolerance tolerate);

private:
    long lost_to_pairs(const Family& family, std::size_t first, long deficit) const;
    long lost_to_rack(const Family& family, std::size_t first, int rack);
    bool is_in(int node, int rack) const;

    const Reach& reach_;
    std::vector<std::vector<int>> racks_of_;  ///< by node
    Transport transport_;
};

}  // namespace understudy::solvers::private_backups
