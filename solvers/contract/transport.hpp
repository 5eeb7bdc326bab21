#pragma once

#include <vector>

namespace understudy::solvers {

/// The most VNFs that can be given to pools when several nodes fail together: a maximum flow, by shortest augmenting
/// paths. Amounts may be fractions.
class Transport {
public:
    void clear();

    /// Returns its number.
    int add_pool(double backups);
    void add_node(double vnfs);
    /// Lets the last node use a pool.
    void allow(int pool);

    /// The VNFs that find no backup.
    double shortfall();

    /// After `shortfall`: whether the node is in the least set whose VNFs outnumber the backups in its reach by that.
    bool is_short(int node) const { return nodes_[node].reached_by != unreached; }

    long steps() const { return steps_; }  ///< since `clear`

private:
    static constexpr int unreached = -2;
    static constexpr int at_start = -1;

    struct Vertex {
        double left = 0;
        int last_arc = -1;
        int reached_by = unreached;  ///< an arc
    };
    struct Arc {
        int node = 0;
        int pool = 0;
        int earlier_of_node = -1;
        int earlier_of_pool = -1;
        double flow = 0;
    };

    int find_path();
    void augment(int last_pool);

    std::vector<Vertex> nodes_;
    std::vector<Vertex> pools_;
    std::vector<Arc> arcs_;
    std::vector<int> queue_;
    long steps_ = 0;
};

}  // namespace understudy::solvers
