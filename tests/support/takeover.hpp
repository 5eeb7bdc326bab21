#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "solvers/contract/instance.hpp"

namespace understudy::testing {

/// Any so many nodes.
inline solvers::Tolerance any(int nodes) { return nodes == 1 ? solvers::Tolerance::one : solvers::Tolerance::two; }

/// The largest piece that `failed` leaves of its component, found by flooding; on a tie, that with the first node.
inline std::vector<int> main_piece(const solvers::Instance& instance, int failed) {
    std::vector<int> best;
    for (int first = 0; first < instance.node_count(); ++first) {
        std::vector<int> piece{first};
        bool touches = false;
        for (std::size_t next = 0; next < piece.size() && first != failed; ++next) {
            for (const solvers::Link& link : instance.links) {
                if (link.a != piece[next] && link.b != piece[next]) continue;
                const int other = link.a + link.b - piece[next];
                touches = touches || other == failed;
                if (other != failed && std::ranges::count(piece, other) == 0) piece.push_back(other);
            }
        }
        if (touches && piece.size() > best.size()) best = piece;
    }
    return best;
}

/// Works out what failures cost the slow way: all shortest paths, and a matching of single VNFs to single backups.
class Takeover {
public:
    explicit Takeover(const solvers::Instance& instance) : instance_(instance) {
        const int nodes = instance.node_count();
        const bool by_delay = instance.limit.max_delay.has_value();
        std::vector<std::vector<long>> distance(nodes, std::vector<long>(nodes, long{1} << 50));
        for (const auto& [a, b, delay] : instance.links) {
            distance[a][b] = distance[b][a] = std::min(distance[a][b], by_delay ? delay.count() : 1);
        }
        for (int via = 0; via < nodes; ++via) {
            for (std::vector<long>& from : distance) {
                for (int to = 0; to < nodes; ++to) from[to] = std::min(from[to], from[via] + distance[via][to]);
            }
        }
        hosts_.resize(nodes);
        for (int node = 0; node < nodes; ++node) {
            for (int host = 0; host < nodes; ++host) {
                const long limit = by_delay ? instance.limit.max_delay->count() : instance.limit.max_hops;
                if (host != node && distance[node][host] <= limit) hosts_[node].push_back(host);
            }
            if (!instance.limit.survivable) continue;
            const std::vector<int> main = main_piece(instance, node);
            std::erase_if(hosts_[node], [&](int host) { return std::ranges::count(main, host) == 0; });
        }
    }

    const std::vector<int>& hosts(int node) const { return hosts_[node]; }

    /// How many of `vnfs`, each given as its node, find a backup of their own in `pools`, which is by host.
    int matched(const std::vector<int>& vnfs, const std::vector<int>& pools) const {
        std::vector<std::vector<int>> users(pools.size());
        std::vector<bool> tried;
        const std::function<bool(int)> place = [&](int node) {
            for (const int host : hosts_[node]) {
                if (tried[host]) continue;
                tried[host] = true;
                if (std::ssize(users[host]) < pools[host]) return users[host].push_back(node), true;
                for (int& user : users[host]) {
                    if (place(user)) return user = node, true;
                }
            }
            return false;
        };
        return static_cast<int>(std::ranges::count_if(vnfs, [&](int node) {
            tried.assign(pools.size(), false);
            return place(node);
        }));
    }

    /// The VNFs that find no backup when the `failed` nodes are down. `sizes` is by host, then type.
    int lost(const std::vector<int>& sizes, const std::vector<int>& failed) const {
        int lost = 0;
        for (int type = 0; type < instance_.type_count; ++type) {
            std::vector<int> pools(instance_.node_count());
            for (int host = 0; host < instance_.node_count(); ++host)
                pools[host] = sizes[host * instance_.type_count + type];
            std::vector<int> vnfs;
            for (const int node : failed) {
                pools[node] = 0;
                vnfs.insert(vnfs.end(), instance_.vnfs(node, type), node);
            }
            lost += static_cast<int>(vnfs.size()) - matched(vnfs, pools);
        }
        return lost;
    }

    /// Single nodes first, then pairs.
    std::vector<std::vector<int>> failure_sets(int tolerate) const {
        std::vector<std::vector<int>> sets;
        sets.reserve(instance_.node_count());
        for (int node = 0; node < instance_.node_count(); ++node) sets.push_back({node});
        for (int first = 0; first < instance_.node_count() && tolerate == 2; ++first) {
            for (int second = first + 1; second < instance_.node_count(); ++second) sets.push_back({first, second});
        }
        return sets;
    }

    /// Summed over the failure sets.
    int lost_in_all(const std::vector<int>& sizes, int tolerate) const {
        int sum = 0;
        for (const std::vector<int>& failed : failure_sets(tolerate)) sum += lost(sizes, failed);
        return sum;
    }

private:
    const solvers::Instance& instance_;
    std::vector<std::vector<int>> hosts_;
};

}  // namespace understudy::testing
