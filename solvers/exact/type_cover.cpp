#include "solvers/exact/type_cover.hpp"

#include <algorithm>
#include <bit>

namespace understudy::solvers {

TypeCover::TypeCover(const Groups& groups, Budget& budget)
    : groups_(groups),
      budget_(budget),
      penalty_(groups.total_slots() * groups.tariff().dearest_slot() + 1),
      visits_(std::size_t{4} << (std::min(groups.node_count(), Groups::most) / 6)) {}

Cost TypeCover::solve(int type, std::span<const HostTerms> terms, Cost floor, Cost cutoff) {
    members_ = groups_.of(type);
    near_ = groups_.near(type);
    terms_ = terms;
    running_ = groups_.running(type);
    vm_size_ = groups_.size(type);
    studied_ = 0;
    floor_ = floor;
    best_ = cutoff;
    ++solves_;
    GroupSet open = groups_.all(type);
    Cost cost = 0;
    for (int host = 0; host < std::ssize(terms); ++host) {
        const int reserved = terms[host].reserved;
        if (reserved == 0) continue;
        cost += groups_.price(host * groups_.type_count() + type, reserved);
        GroupSet served = near_[host];
        while (served != 0 && members_[std::countr_zero(served)].count > reserved) served &= served - 1;
        open &= ~served;
    }
    budget_.spend(100 + 5 * std::ssize(terms));
    if (cost + bound(open) < best_) descend(open, cost, 0, 0);
    return best_;
}

void TypeCover::study(int group) {
    const auto [node, count] = members_[group];
    GroupSet sharers = 0;
    int reserved = 0;
    for (const int host : groups_.hosts(node)) {
        const GroupSet fits = terms_[host].room >= count ? ~GroupSet{0} : 0;
        sharers |= near_[host] & fits;
        reserved = std::max(reserved, terms_[host].reserved & static_cast<int>(fits));
    }
    Cost least = count - reserved;
    if (!running_.empty()) {
        least = penalty_;
        for (const int host : groups_.hosts(node)) {
            if (terms_[host].room >= count) least = std::min(least, price(host, count));
        }
        budget_.spend(2 * std::ssize(groups_.hosts(node)));
    }
    least_cost_[group] = sharers == 0 ? penalty_ * (count / vm_size_) : least;
    sharers_[group] = sharers | GroupSet{1} << group;
    studied_ |= GroupSet{1} << group;
    budget_.spend(10 + 2 * std::ssize(groups_.hosts(node)));
}

// Groups that cannot share a pool each pay for their own.
inline Cost TypeCover::bound(GroupSet open) {
    Cost cost = 0;
    while (open != 0) {
        const int group = std::countr_zero(open);
        if ((studied_ >> group & 1) == 0) study(group);
        cost += least_cost_[group];
        open &= ~sharers_[group];
    }
    return cost;
}

bool TypeCover::seen_as_cheaply(GroupSet open, Cost cost) {
    Visit& visit = visits_[(open * 0x9E3779B97F4A7C15ULL >> 40) & (visits_.size() - 1)];
    if (visit.solve == solves_ && visit.open == open && visit.cost <= cost) return true;
    visit = {open, cost, solves_};
    return false;
}

inline bool TypeCover::before(const Step& a, const Step& b) const {
    if (a.bound != b.bound) return a.bound < b.bound;
    const GroupSet differ = a.open ^ b.open;
    if (differ != 0) return (b.open & differ & -differ) != 0;
    return terms_[a.host].spare > terms_[b.host].spare;
}

void TypeCover::descend(GroupSet open, Cost cost, int length, int first_step) {
    if (open == 0) {
        best_ = cost;
        best_length_ = length;
        std::copy_n(path_.begin(), length, best_path_.begin());
        return;
    }
    if (seen_as_cheaply(open, cost) || budget_.spent()) return;
    const int group = std::countr_zero(open);
    const auto [node, count] = members_[group];
    if (least_cost_[group] >= penalty_) {
        // Alone, a type never gains by leaving out a group that some host could take.
        const GroupSet rest = open & (open - 1);
        cost += least_cost_[group];
        if (cost + bound(rest) < best_) descend(rest, cost, length, first_step);
        return;
    }
    const std::span<const int> hosts = groups_.hosts(node);
    if (steps_.size() < first_step + hosts.size()) steps_.resize(2 * (first_step + hosts.size()) + 32);
    budget_.spend(30 + 10 * std::ssize(hosts));
    int end = first_step;
    for (const int host : hosts) {
        if (terms_[host].room < count) continue;
        const GroupSet rest = open & ~near_[host];
        const Cost paid = cost + price(host, count);
        steps_[end] = {rest, paid, paid + bound(rest), host};
        end += steps_[end].bound < best_ ? 1 : 0;
    }
    while (end > first_step) {
        int pick = first_step;
        for (int other = first_step + 1; other < end; ++other)
            pick = before(steps_[other], steps_[pick]) ? other : pick;
        const Step step = steps_[pick];
        path_[length] = {step.host, count};
        descend(step.open, step.cost, length + 1, end);
        if (best_ <= floor_) return;
        // A step that costs no less and leaves open all that this one did cannot do better. That drops this one too.
        int kept = first_step;
        for (int other = first_step; other < end; ++other) {
            const Step rival = steps_[other];
            steps_[kept] = rival;
            kept += static_cast<int>(rival.bound < best_) &
                    (static_cast<int>(rival.cost < step.cost) | static_cast<int>((step.open & ~rival.open) != 0));
        }
        end = kept;
    }
}

}  // namespace understudy::solvers
