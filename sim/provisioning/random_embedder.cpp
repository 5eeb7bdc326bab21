#include "sim/provisioning/embedder.hpp"

namespace understudy::sim {
namespace {

/// Each function on any host that has room and can be reached, joined by the fewest hops. It draws once: if those
/// hosts cannot be joined within bandwidth and delay, the request is refused.
class RandomEmbedder : public Embedder {
public:
    explicit RandomEmbedder(const EmbedderContext& context) : context_(context) {}

    std::optional<Cause> embed(const scenarios::Request& request, const Journey& journey,
                               Placement& placement) override {
        const NetworkState& state = context_.router.state();
        scenarios::Random random(context_.seed, context_.replication, scenarios::Purpose::embedder, request.number);
        drawn_ = journey;
        taken_.assign(state.node_count(), 0);
        for (Journey::Stop& stop : drawn_.stops) {
            hosts_.clear();
            for (int node = 0; node < state.node_count(); ++node) {
                if (state.room(node) - taken_[node] >= stop.slots && state.are_connected(journey.source, node)) {
                    hosts_.push_back(node);
                }
            }
            if (hosts_.empty()) return Cause::no_slot;
            stop.host = hosts_[random.below(static_cast<int>(hosts_.size()))];
            taken_[stop.host] += stop.slots;
        }
        return context_.router.route(drawn_, Metric::hops, placement);
    }

private:
    EmbedderContext context_;
    Journey drawn_;
    std::vector<int> hosts_;
    std::vector<int> taken_;
};

}  // namespace

std::unique_ptr<Embedder> make_random_embedder(const EmbedderContext& context) {
    return std::make_unique<RandomEmbedder>(context);
}

}  // namespace understudy::sim
