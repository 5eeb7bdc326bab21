#pragma once

#include <vector>

#include "sim/state/backup_pools.hpp"

namespace understudy::sim {

/// Shares idle backups among the VNFs that failed together. A claim that finds its pools full moves earlier claims to
/// their other pools, so all are served whenever some matching serves them all.
class BackupMatching {
public:
    static constexpr int no_pool = -1;

    explicit BackupMatching(const BackupPools& pools) : pools_(pools) {}

    void clear();
    int claim_count() const { return static_cast<int>(claims_.size()); }

    /// Adds a claim on any one of `options`, the first preferred. Returns whether it is served.
    bool add_claim(std::span<const int> options);

    /// Withdraws the claims from number `first` on.
    void withdraw_from(int first);

    int pool_of(int claim) const { return claims_[claim].pool; }

private:
    struct Claim {
        int first_option = 0;
        int end_option = 0;
        int pool = no_pool;
    };

    bool serve(int claim);

    const BackupPools& pools_;
    std::vector<Claim> claims_;
    std::vector<int> options_;
    std::vector<int> claimed_;  ///< by pool
    std::vector<int> visited_;  ///< pools, in the search for one claim
};

}  // namespace understudy::sim
