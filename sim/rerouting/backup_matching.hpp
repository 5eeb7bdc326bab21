#pragma once

#include <vector>

#include "sim/state/backup_pools.hpp"

namespace understudy::sim {

/// Shares idle backups among the VNFs that failed together. A claim that finds its batches full moves earlier claims to
/// their other batches, so all are served whenever some matching serves them all.
class BackupMatching {
public:
    static constexpr int no_batch = -1;

    explicit BackupMatching(const BackupPools& pools) : pools_(pools) {}

    void clear();
    int claim_count() const { return static_cast<int>(claims_.size()); }

    /// Adds a claim on any one of `options`, the first preferred. Returns whether it is served.
    bool add_claim(std::span<const int> options);

    /// Withdraws the claims from number `first` on.
    void withdraw_from(int first);

    int batch_of(int claim) const { return claims_[claim].batch; }

private:
    struct Claim {
        int first_option = 0;
        int end_option = 0;
        int batch = no_batch;
    };

    bool serve(int claim);

    const BackupPools& pools_;
    std::vector<Claim> claims_;
    std::vector<int> options_;
    std::vector<int> claimed_;  ///< by batch
    std::vector<int> visited_;  ///< batches, in the search for one claim
};

}  // namespace understudy::sim
