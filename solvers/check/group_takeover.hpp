#pragma once

#include <map>
#include <vector>

namespace understudy::solvers {

/// Gives the VNFs of nodes that fail together to pools, moving earlier ones aside where that helps. It shares no code
/// with the solvers' flows, since it checks them.
class GroupTakeover {
public:
    /// By host: its backups.
    explicit GroupTakeover(std::map<int, long> pools) : left_(std::move(pools)) {}

    /// Adds a node whose VNFs may use `hosts`. Returns by how many more VNFs are then taken over.
    long add(long vnfs, std::vector<int> hosts);

private:
    long push(long most);

    std::map<int, long> left_;
    std::vector<std::vector<int>> hosts_;         ///< by node, as added
    std::map<int, std::map<int, long>> holders_;  ///< by host, then node: the backups that it holds there
};

}  // namespace understudy::solvers
