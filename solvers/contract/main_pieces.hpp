#pragma once

#include <span>
#include <vector>

#include "solvers/contract/instance.hpp"

namespace understudy::solvers {

/// For each node, the largest piece that its failure leaves of its component; on a tie, the one with the first node.
/// It takes linear time and memory: every piece but one is a subtree of a depth-first search.
class MainPieces {
public:
    MainPieces(int node_count, std::span<const Link> links);

    /// `other` is another node of the same component.
    bool holds(int failed, int other) const;

private:
    /// The nodes whose number in the search is from `first` to before `end`.
    struct Subtree {
        int first = 0;
        int end = 0;
        int least_node = 0;

        int size() const { return end - first; }
    };

    void search_from(int root, const std::vector<std::vector<int>>& adjacent);
    void choose_main(int node, int component_size);

    std::vector<Subtree> subtrees_;              ///< by node; `end` is 0 until it is found
    std::vector<int> low_;                       ///< by node: the least number that its subtree has a link to
    std::vector<std::vector<Subtree>> cut_off_;  ///< by node: the subtrees that only it joins to the rest
    std::vector<int> main_;                      ///< by node: which of those is the main piece, or -1 for the rest
    int found_ = 0;
};

}  // namespace understudy::solvers
