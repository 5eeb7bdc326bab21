#include "sim/provisioning/embedder.hpp"

namespace understudy::sim {
namespace {

/// The fewest hops, whatever the prices, with each function as early on the way as there is room.
class ShortestPathEmbedder : public Embedder {
public:
    explicit ShortestPathEmbedder(Router& router) : router_(router) {}

    std::optional<Cause> embed(const scenarios::Request& /*request*/, const Journey& journey,
                               Placement& placement) override {
        return router_.route(journey, Metric::hops, placement);
    }

private:
    Router& router_;
};

}  // namespace

std::unique_ptr<Embedder> make_shortest_path_embedder(const EmbedderContext& context) {
    return std::make_unique<ShortestPathEmbedder>(context.router);
}

}  // namespace understudy::sim
