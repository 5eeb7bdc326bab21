#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

namespace understudy::solvers {

/// The item with the least key, under changes to keys. Unlike in a heap, an item keeps its place, and most changes stop
/// after a comparison or two.
class Tournament {
public:
    static constexpr std::uint64_t absent = std::numeric_limits<std::uint64_t>::max();

    explicit Tournament(int count) : count_(std::max(count, 1)), entries_(2 * count_) {}

    /// -1 if all are absent.
    int least() const { return entries_[1].key == absent ? -1 : entries_[1].item; }

    void set(int item, std::uint64_t key) {
        Entry winner{key, item};
        for (int place = count_ + item; place > 0 && entries_[place] != winner; place /= 2) {
            entries_[place] = winner;
            if (entries_[place ^ 1].key < winner.key) winner = entries_[place ^ 1];
        }
    }

private:
    struct Entry {
        std::uint64_t key = absent;
        int item = -1;

        bool operator==(const Entry&) const = default;
    };

    int count_;
    std::vector<Entry> entries_;  ///< a binary tree from place 1, with the items as its leaves
};

}  // namespace understudy::solvers
