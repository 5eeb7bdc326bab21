#pragma once

#include <vector>

#include "sim/campaign/procedure.hpp"

namespace understudy::campaign {

/// Decides how many replications each variant gets. It reads them in order of number, never of finishing, so the
/// answer is the same for any number of threads or shards.
class Stopping {
public:
    Stopping(const Study& study, const Procedure& procedure, const Journal& journal);

    /// Takes in the variant's replications that have been finished since the last call.
    void update(int variant);

    /// The cap, until the target is met.
    int replications(int variant) const { return variants_[variant].replications; }
    bool misses_target(int variant) const { return variants_[variant].column >= 0; }

private:
    struct Progress {
        int replications = 0;
        int seen = 0;
        int column = -1;  ///< of the metric, while its target is not met
        analysis::Metric metric;
        analysis::Estimator estimator;
    };

    const Study& study_;
    const Journal& journal_;
    std::vector<Progress> variants_;
};

}  // namespace understudy::campaign
