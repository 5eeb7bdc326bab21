#include "sim/provisioning/embedder.hpp"

namespace understudy::sim {
namespace {

/// The hosts that a plug-in chooses, joined by the cheapest route within bandwidth and delay.
class PluginEmbedder : public Embedder {
public:
    explicit PluginEmbedder(const EmbedderContext& context) : router_(context.router), choose_(context.chooser) {}

    std::optional<Cause> embed(const scenarios::Request& request, const Journey& journey,
                               Placement& placement) override {
        const NetworkState& state = router_.state();
        if (!choose_(request, state, hosts_)) return Cause::declined;
        chosen_ = journey;
        taken_.assign(state.node_count(), 0);
        for (std::size_t position = 0; position < chosen_.stops.size(); ++position) {
            Journey::Stop& stop = chosen_.stops[position];
            stop.host = hosts_.at(position);
            taken_.at(stop.host) += stop.slots;
            if (taken_[stop.host] > state.room(stop.host)) return Cause::no_slot;
        }
        return router_.route(chosen_, Metric::price, placement);
    }

private:
    Router& router_;
    HostChooser choose_;
    Journey chosen_;
    std::vector<int> hosts_;
    std::vector<int> taken_;
};

}  // namespace

std::unique_ptr<Embedder> make_plugin_embedder(const EmbedderContext& context) {
    return std::make_unique<PluginEmbedder>(context);
}

}  // namespace understudy::sim
