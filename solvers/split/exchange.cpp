#include "solvers/split/exchange.hpp"

#include <random>

namespace understudy::solvers::split {
namespace {

/// What failures cost around one host. Less is better, in the order of the fields.
struct Damage {
    long unprotected = 0;
    long broken_pairs = 0;
    long deficits = 0;

    auto operator<=>(const Damage&) const = default;
};

class Exchanger {
public:
    explicit Exchanger(Layout& layout) : layout_(layout), instance_(layout.instance()) {}

    /// The pools of a host bear only on the needs of the nodes in its reach. Also notes the types that are short.
    Damage damage_around(int host) {
        Damage damage;
        short_types_.clear();
        pairs_.clear();
        for (const Neighbor& near : layout_.reach().of(host)) {
            // A node that cannot fail alone cannot fail with any other.
            const bool lost = lost_alone(near.node);
            if (lost) damage.broken_pairs += instance_.node_count() - 1;
            for (int type = 0; type < instance_.type_count; ++type) {
                layout_.for_each_unmet(near.node, type, 2, [&](const Need& need, double deficit) {
                    (need.other < 0 ? damage.unprotected : damage.deficits) += static_cast<long>(deficit);
                    if (short_types_.empty() || short_types_.back() != type) short_types_.push_back(type);
                    if (!lost && !lost_alone(need.other)) pairs_.emplace_back(std::minmax(need.node, need.other));
                });
            }
        }
        std::ranges::sort(pairs_);
        damage.broken_pairs += std::unique(pairs_.begin(), pairs_.end()) - pairs_.begin();
        return damage;
    }

    /// Tries a few trades on a host, and keeps those that do no harm. True if one did good.
    bool trade_on(int host, std::minstd_rand& random) {
        const Damage before = damage_around(host);
        const std::vector<int> wanted = short_types_;
        Damage now = before;
        for (int given = 0; given < instance_.type_count && !wanted.empty(); ++given) {
            const int taken = wanted[random() % wanted.size()];
            if (taken == given || layout_.size(host, given) == 0) continue;
            trade(host, given, taken);
            const Damage then = damage_around(host);
            if (then > now) trade(host, taken, given);
            now = std::min(now, then);
        }
        return now < before;
    }

private:
    bool lost_alone(int node) const {
        for (int type = 0; type < instance_.type_count; ++type) {
            if (layout_.supply(node, type) < instance_.vnfs(node, type)) return true;
        }
        return false;
    }

    void trade(int host, int from, int to) {
        layout_.resize(host, from, layout_.size(host, from) - 1);
        layout_.resize(host, to, layout_.size(host, to) + 1);
    }

    Layout& layout_;
    const Instance& instance_;
    std::vector<int> short_types_;
    std::vector<std::pair<int, int>> pairs_;
};

}  // namespace

void exchange_backups(Layout& layout, std::uint64_t seed, Budget& budget) {
    const Instance& instance = layout.instance();
    std::vector<int> hosts;
    for (int host = 0; host < instance.node_count() && instance.type_count > 1; ++host) {
        if (layout.room(host) == 0 && instance.free_slots(host) > 0) hosts.push_back(host);
    }
    std::minstd_rand random(seed);
    Exchanger exchanger(layout);
    const long patience = 10 * std::ssize(hosts);
    for (long idle = 0; idle < patience && !budget.spent(); ++idle) {
        if (exchanger.trade_on(hosts[random() % hosts.size()], random)) idle = -1;
        budget.spend(2 * layout.take_steps());
    }
}

}  // namespace understudy::solvers::split
