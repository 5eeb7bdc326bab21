#include <algorithm>
#include <limits>

#include "sim/embedder.hpp"

namespace understudy::sim {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// The hosts and route of least cost an hour; refused if that cost is above the revenue.
///
/// It first solves the problem on the intact network with no limit on links, which is quick and nearly always gives a
/// route that fits. Only if it does not is the live network searched.
class RachegEmbedder : public Embedder {
public:
    explicit RachegEmbedder(Router& router)
        : router_(router),
          state_(router.state()),
          paths_(router.price_paths()),
          prices_(state_.network().slot_prices) {}

    std::optional<Cause> embed(const scenarios::Request& request, const Journey& journey,
                               Placement& placement) override {
        const bool fits = choose_hosts(journey, request.vms, placement.hosts) && join_hosts(journey, placement);
        if (!fits) {
            if (const std::optional<Cause> cause = router_.route(journey, Metric::price, placement)) return cause;
        }
        if (cost_of(journey, placement) > request.revenue * request.vms) return Cause::unprofitable;
        return std::nullopt;
    }

private:
    struct Candidate {
        double bound = 0;  ///< on the cost of any solution that uses it
        int node = 0;
        const double* distance = nullptr;
    };
    /// The cheapest way found to place the functions up to one, with that one on a given candidate.
    struct Step {
        double cost = infinity;
        int previous = -1;
    };

    /// A slot costs the same for every type, so no solution beats putting the whole chain on its cheapest host.
    /// Several hosts can only win if the best single host lacks the room for that.
    bool choose_hosts(const Journey& journey, int vms, std::vector<int>& hosts) {
        paths_.trim();
        const double link_factor = std::max(gigabits(journey.bandwidth), 1e-9);
        const double* from_source = paths_.tree(journey.source).distance.data();
        const double* to_destination = paths_.tree(journey.destination).distance.data();
        const auto detour = [&](int node) { return link_factor * (from_source[node] + to_destination[node]); };

        double best_whole = infinity;
        int whole_host = -1;
        candidates_.clear();
        for (int node = 0; node < state_.node_count(); ++node) {
            const double cost = state_.room(node) > 0 ? detour(node) + vms * prices_[node] : infinity;
            if (cost >= best_whole) continue;
            if (state_.room(node) >= vms) {
                best_whole = cost;
                whole_host = node;
            } else {
                candidates_.push_back({cost, node});
            }
        }
        hosts.assign(journey.stops.size(), whole_host);
        double least_price = infinity;
        for (const Candidate& small : candidates_) {
            if (small.bound < best_whole) least_price = std::min(least_price, prices_[small.node]);
        }
        if (least_price == infinity) return whole_host >= 0;

        candidates_.clear();
        for (int node = 0; node < state_.node_count(); ++node) {
            const double bound = detour(node) + prices_[node] + (vms - 1) * least_price;
            if (bound < best_whole && state_.room(node) > 0) candidates_.push_back({bound, node});
        }
        return spread(journey, vms, link_factor, best_whole, hosts) || whole_host >= 0;
    }

    /// A shortest path through one layer of candidates for each function. Returns false unless it costs under
    /// `to_beat`.
    bool spread(const Journey& journey, int vms, double link_factor, double to_beat, std::vector<int>& hosts) {
        constexpr std::size_t most_candidates = 48;
        if (candidates_.size() > most_candidates) {
            std::ranges::stable_sort(candidates_, {}, &Candidate::bound);
            candidates_.resize(most_candidates);
        }
        for (Candidate& candidate : candidates_) candidate.distance = paths_.tree(candidate.node).distance.data();
        const int count = static_cast<int>(candidates_.size());
        const int layers = static_cast<int>(journey.stops.size());
        steps_.assign(std::size_t{1} * layers * count, {});
        for (int layer = 0; layer < layers; ++layer) {
            const int needed = journey.stops[layer].vms;
            for (int here = 0; here < count; ++here) {
                const Candidate& host = candidates_[here];
                const int room = state_.room(host.node);
                if (room < needed) continue;
                Step& step = steps_[layer * count + here];
                if (layer == 0) step.cost = link_factor * host.distance[journey.source];
                for (int before = 0; layer > 0 && before < count; ++before) {
                    const double cost = steps_[(layer - 1) * count + before].cost +
                                        link_factor * host.distance[candidates_[before].node];
                    if (cost < step.cost &&
                        (room >= vms || room - placed_on(here, journey, layer - 1, before) >= needed)) {
                        step = {cost, before};
                    }
                }
                step.cost += needed * prices_[host.node];
            }
        }
        int last = -1;
        for (int here = 0; here < count; ++here) {
            const double cost = steps_[(layers - 1) * count + here].cost +
                                link_factor * candidates_[here].distance[journey.destination];
            if (cost >= to_beat) continue;
            to_beat = cost;
            last = here;
        }
        if (last < 0) return false;
        for (int layer = layers - 1; layer >= 0; last = steps_[layer-- * count + last].previous) {
            hosts[layer] = candidates_[last].node;
        }
        return true;
    }

    /// The VMs that the path ending on candidate `last` of `layer` has put on `candidate`.
    int placed_on(int candidate, const Journey& journey, int layer, int last) const {
        int placed = 0;
        for (; layer >= 0; last = steps_[layer-- * candidates_.size() + last].previous) {
            if (last == candidate) placed += journey.stops[layer].vms;
        }
        return placed;
    }

    bool join_hosts(const Journey& journey, Placement& placement) {
        placement.route.clear();
        int from = journey.source;
        for (const int host : placement.hosts) {
            if (host != from) paths_.append_path(paths_.tree(host), from, placement.route);
            from = host;
        }
        paths_.append_path(paths_.tree(journey.destination), from, placement.route);
        return state_.fits(placement.route, journey.bandwidth) && state_.delay_of(placement.route) <= journey.max_delay;
    }

    double cost_of(const Journey& journey, const Placement& placement) const {
        double link_prices = 0;
        for (const int link : placement.route) link_prices += paths_.weight(link);
        double cost = link_prices * gigabits(journey.bandwidth);
        for (std::size_t stop = 0; stop < journey.stops.size(); ++stop) {
            cost += journey.stops[stop].vms * prices_[placement.hosts[stop]];
        }
        return cost;
    }

    Router& router_;
    const NetworkState& state_;
    PathTable& paths_;
    const std::vector<double>& prices_;
    std::vector<Candidate> candidates_;
    std::vector<Step> steps_;  ///< by layer, then candidate
};

}  // namespace

std::unique_ptr<Embedder> make_racheg_embedder(const EmbedderContext& context) {
    return std::make_unique<RachegEmbedder>(context.router);
}

}  // namespace understudy::sim
