#include "solvers/split/split_model.hpp"

#include <fmt/format.h>

#include <set>
#include <stdexcept>

#include "solvers/contract/plan.hpp"
#include "solvers/split/layout.hpp"

namespace understudy::solvers {
namespace {

using split::Layout;
using split::Need;

constexpr int max_terms = 20'000'000;

/// The first variables are the pools, numbered as in the layout.
void add_need(LinearModel& model, const Layout& layout, const Label& label, const Need& need,
              std::vector<Term> terms = {}) {
    layout.for_each_host(need, [&](int host) { terms.push_back({layout.index(host, need.type)}); });
    model.add_row(label, terms, Sense::at_least, layout.demand(need));
    if (model.term_count() > max_terms) {
        throw std::length_error(fmt::format("the model would have more than {} coefficients", max_terms));
    }
}

void add_pairs(LinearModel& model, const Layout& layout, int node, int type) {
    add_need(model, layout, {"cover", node, type}, {type, node});
    std::set<int> rivals;
    for (const Neighbor& host : layout.reach().of(node)) {
        add_need(model, layout, {"without", node, type, host.node}, {type, node, host.node});
        for (const Neighbor& rival : layout.reach().of(host.node)) {
            if (rival.node > node && layout.instance().vnfs(rival.node, type) > 0) rivals.insert(rival.node);
        }
    }
    for (const int rival : rivals) add_need(model, layout, {"both", node, type, rival}, {type, node, rival, true});
}

}  // namespace

LinearModel split_model(const Instance& instance, const Reach& reach, int tolerate) {
    const Layout layout(instance, reach);
    LinearModel model;
    model.description = tolerate == 1 ? "Shared backups, where a node's VNFs may use several hosts.\n"
                                        "x_H_T: backups of type T on node H.\n"
                                        "u_N_T: unprotected type T VNFs of node N."
                                      : "Shared backups that survive the failure of any two nodes.\n"
                                        "x_H_T: backups of type T on node H.";
    model.loss_weight = total_vnfs(instance) + 1L;
    for (int host = 0; host < instance.node_count() && instance.type_count > 0; ++host) {
        const int free = instance.free_slots(host);
        std::vector<Term> load(instance.type_count);
        for (int type = 0; type < instance.type_count; ++type) {
            load[type].variable = model.add_variable({.label = {"x", host, type}, .upper = free, .cost = 1});
        }
        model.add_row({"slots", host}, load, Sense::at_most, free);
    }
    for (int node = 0; node < instance.node_count(); ++node) {
        for (int type = 0; type < instance.type_count; ++type) {
            const int vnfs = instance.vnfs(node, type);
            if (vnfs > 0 && tolerate == 2) add_pairs(model, layout, node, type);
            if (vnfs == 0 || tolerate == 2) continue;
            const Term unprotected{model.add_variable({.label = {"u", node, type}, .upper = vnfs, .loss = 1})};
            add_need(model, layout, {"cover", node, type}, {type, node}, {unprotected});
        }
    }
    return model;
}

}  // namespace understudy::solvers
