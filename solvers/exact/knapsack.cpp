#include "solvers/exact/knapsack.hpp"

#include <algorithm>
#include <utility>

namespace understudy::solvers {

void Knapsack::clear() {
    items_.clear();
    starts_.resize(1);
}

void Knapsack::add_shelf() { starts_.push_back(static_cast<int>(items_.size())); }

void Knapsack::fill_row(int shelf, const double* before, double* after, int first, int capacity) {
    std::copy(before + first, before + capacity + 1, after + first);
    for (const auto [size, gain] : items(shelf)) {
        for (int room = std::max(first, size); room <= capacity; ++room) {
            const double with = before[room - size] + gain;
            after[room] = with > after[room] ? with : after[room];
        }
    }
    steps_ += (1 + std::ssize(items(shelf))) * (capacity - first + 10);
}

double Knapsack::solve(int capacity) {
    picked_sizes_.resize(shelf_count());
    int wanted = 0;
    double gain = 0;
    for (int shelf = 0; shelf < shelf_count(); ++shelf) {
        picked_sizes_[shelf] = largest(shelf).size;
        wanted += largest(shelf).size;
        gain += largest(shelf).gain;
    }
    if (wanted <= capacity) return gain;

    const int width = capacity + 1;
    table_.resize(std::max<std::size_t>(table_.size(), (shelf_count() + 1) * width));
    std::fill_n(table_.begin(), width, 0);
    for (int shelf = 0; shelf < shelf_count(); ++shelf) {
        // The later shelves can take no more than `wanted`, so smaller capacities are never asked for.
        wanted -= largest(shelf).size;
        fill_row(shelf, &table_[shelf * width], &table_[(shelf + 1) * width], std::max(capacity - wanted, 0), capacity);
    }
    for (int shelf = shelf_count() - 1, room = capacity; shelf >= 0; room -= picked_sizes_[shelf--]) {
        const double* const before = &table_[shelf * width];
        picked_sizes_[shelf] = 0;
        for (const Item& item : items(shelf)) {
            if (item.size <= room && before[room - item.size] + item.gain == before[width + room])
                picked_sizes_[shelf] = item.size;
        }
    }
    return table_[shelf_count() * width + capacity];
}

std::span<const double> Knapsack::gains_without(int shelf, int capacity) {
    const int width = capacity + 1;
    table_.resize(std::max<std::size_t>(table_.size(), 2 * width));
    double* before = table_.data();
    double* after = before + width;
    std::fill_n(before, width, 0);
    for (int other = 0; other < shelf_count(); ++other) {
        if (other == shelf || items(other).empty()) continue;
        fill_row(other, before, after, 0, capacity);
        std::swap(before, after);
    }
    return {before, before + width};
}

std::int64_t Knapsack::take_steps() { return std::exchange(steps_, 0); }

}  // namespace understudy::solvers
