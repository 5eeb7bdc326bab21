#include "sim/campaign/stopping.hpp"

#include <algorithm>

namespace understudy::campaign {

Stopping::Stopping(const Study& study, const Procedure& procedure, const Journal& journal)
    : study_(study), journal_(journal) {
    for (const Variant& variant : study.variants) {
        Progress& progress = variants_.emplace_back();
        progress.replications = variant.config.replications;
        if (study.experiment != Experiment::run || variant.config.stop.metric.empty()) continue;
        const std::vector<analysis::Metric> metrics = procedure.metrics(variant);
        const auto metric = std::ranges::find(metrics, variant.config.stop.metric, &analysis::Metric::name);
        progress.column = static_cast<int>(metric - metrics.begin());
        progress.metric = *metric;
        update(static_cast<int>(variants_.size()) - 1);
    }
}

void Stopping::update(int variant) {
    Progress& progress = variants_[variant];
    const scenarios::StopConfig& rule = study_.variants[variant].config.stop;
    while (progress.column >= 0 && progress.seen < progress.replications && journal_.has({variant, progress.seen})) {
        progress.estimator.add(read_observations(journal_, {variant, progress.seen++}).at(progress.column));
        const analysis::Estimate estimate = progress.estimator.level(progress.metric);
        if (estimate.count >= std::min(rule.min_replications, progress.replications) && estimate.count > 1 &&
            estimate.longer_arm() <= rule.half_width) {
            progress.replications = progress.seen;
            progress.column = -1;
        }
    }
}

}  // namespace understudy::campaign
