#pragma once

#include <vector>

#include "sim/state/network_state.hpp"

namespace understudy::sim {

/// What makes a path short.
enum class Metric { price, hops, delay };

/// Shortest paths in the intact network, whatever is down or in use. So they never go stale, and they bound the
/// live ones from below. Each tree is computed when first needed.
class PathTable {
public:
    /// The shortest paths from every node to one root.
    struct Tree {
        std::vector<double> distance;  ///< infinite where there is no path
        std::vector<int> toward;       ///< the first link of the path
    };

    PathTable(const NetworkState& state, Metric metric);

    double weight(int link) const { return weights_[link]; }

    /// Valid until the next `trim`.
    const Tree& tree(int root) {
        if (trees_[root].distance.empty()) fill(root);
        return trees_[root];
    }

    /// The tree of a network that lacks one link or one node; -1 for neither.
    Tree tree_without(int root, int link, int node) const;

    /// Appends the path from `node` to the root, which must exist.
    void append_path(const Tree& tree, int node, std::vector<int>& route) const {
        for (; tree.toward[node] >= 0; node = state_.far_end(route.back(), node)) route.push_back(tree.toward[node]);
    }

    /// Forgets all trees if they take too much memory.
    void trim();

private:
    void fill(int root);

    const NetworkState& state_;
    std::vector<double> weights_;
    std::vector<double> tie_weights_;
    std::vector<Tree> trees_;
    std::int64_t filled_ = 0;
};

}  // namespace understudy::sim
