#include "sim/rerouting/backup_matching.hpp"

#include <algorithm>

namespace understudy::sim {

void BackupMatching::clear() {
    withdraw_from(0);
    claimed_.resize(pools_.batches().size());
}

bool BackupMatching::add_claim(std::span<const int> options) {
    const int first = static_cast<int>(options_.size());
    options_.insert(options_.end(), options.begin(), options.end());
    claims_.push_back({first, static_cast<int>(options_.size())});
    visited_.clear();
    return serve(claim_count() - 1);
}

void BackupMatching::withdraw_from(int first) {
    for (; claim_count() > first; claims_.pop_back()) {
        if (claims_.back().batch != no_batch) --claimed_[claims_.back().batch];
        options_.resize(claims_.back().first_option);
    }
}

/// Finds the claim a batch other than those visited, and leaves the count of its old batch to the caller.
bool BackupMatching::serve(int claim) {
    const std::span<const int> options(options_.data() + claims_[claim].first_option,
                                       options_.data() + claims_[claim].end_option);
    for (const int batch : options) {
        if (claimed_[batch] == pools_.batches()[batch].idle) continue;
        ++claimed_[batch];
        claims_[claim].batch = batch;
        return true;
    }
    for (const int batch : options) {
        if (std::ranges::find(visited_, batch) != visited_.end()) continue;
        visited_.push_back(batch);
        for (int other = 0; other < claim_count(); ++other) {
            if (other == claim || claims_[other].batch != batch || !serve(other)) continue;
            claims_[claim].batch = batch;
            return true;
        }
    }
    return false;
}

}  // namespace understudy::sim
