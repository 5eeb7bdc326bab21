#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace understudy::solvers {

/// A multiple-choice knapsack: at most one item from each shelf, within a capacity, for the most gain.
class Knapsack {
public:
    void clear();
    void add_shelf();
    /// To the last shelf, in order of size. An item that gains no more than the one before it is dropped.
    void add_item(int size, double gain);

    /// The most gain. `picked_size` then tells how.
    double solve(int capacity);
    int picked_size(int shelf) const { return picked_sizes_[shelf]; }

    /// The most gain without one shelf, by capacity from 0 to `capacity`.
    std::span<const double> gains_without(int shelf, int capacity);

    /// Table cells filled since the last call.
    std::int64_t take_steps();

private:
    struct Item {
        int size = 0;
        double gain = 0;
    };

    int shelf_count() const { return static_cast<int>(starts_.size()) - 1; }
    std::span<const Item> items(int shelf) const {
        return {items_.data() + starts_[shelf], items_.data() + starts_[shelf + 1]};
    }
    Item largest(int shelf) const { return items(shelf).empty() ? Item{} : items(shelf).back(); }
    void fill_row(int shelf, const double* before, double* after, int first, int capacity);

    std::vector<Item> items_;
    std::vector<int> starts_{0};
    std::vector<int> picked_sizes_;
    std::vector<double> table_;
    std::int64_t steps_ = 0;
};

inline void Knapsack::add_item(int size, double gain) {
    if (gain <= largest(shelf_count() - 1).gain) return;
    items_.push_back({size, gain});
    ++starts_.back();
}

}  // namespace understudy::solvers
