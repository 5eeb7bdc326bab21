#include "sim/cli/instance_file.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

#include "scenarios/text/limits.hpp"
#include "scenarios/text/messages.hpp"

namespace understudy::cli {
namespace {

using scenarios::in_quotes;
using scenarios::max_slots;
using scenarios::Value;
using Members = DocumentReader::Members;

constexpr long max_total_slots = 1'000'000'000;  ///< so that any count of VNFs or backups fits an int
constexpr long max_groups = 2'000'000;           ///< nodes times types

/// A bare number is in milliseconds.
scenarios::Delay parse_link_delay(std::string_view text) {
    if (!scenarios::is_bare_number(text)) {
        const scenarios::Delay delay = scenarios::parse_delay(text);
        if (delay != scenarios::unlimited_delay) return delay;
    } else if (const double ms = scenarios::parse_number(text); ms * 1e6 <= scenarios::max_delay_ns) {
        return scenarios::Delay(std::llround(ms * 1e6));
    }
    throw scenarios::ValueError(in_quotes(text) + " is not a delay of at most an hour");
}

class InstanceReader {
public:
    explicit InstanceReader(const std::string& path) : reader_(path) { file_.path = path; }

    InstanceFile read() {
        const Members top = reader_.members(reader_.root(), "instance", {"types", "nodes", "links"},
                                            {"max_hops", "max_delay", "sync_rate"});
        read_settings(top);
        for (const Value& type : reader_.list(*top.at("types"), "types")) add_name(type, "types", file_.types);
        file_.instance.type_count = static_cast<int>(file_.types.names.size());
        const Value& nodes = *top.at("nodes");
        check_length(nodes, "nodes", scenarios::max_nodes);
        if (nodes.items.empty()) reader_.refuse(nodes, "nodes", "there are none");
        if (std::ssize(nodes.items) * file_.instance.type_count > max_groups) {
            reader_.refuse(nodes, "nodes", fmt::format("nodes times types is over the limit of {}", max_groups));
        }
        file_.instance.vnf_counts.resize(nodes.items.size() * file_.instance.type_count);
        for (const Value& node : nodes.items) read_node(node);
        check_length(*top.at("links"), "links", scenarios::max_links);
        for (const Value& link : top.at("links")->items) read_link(link);
        return std::move(file_);
    }

private:
    void check_length(const Value& list, std::string_view key, int most) const {
        if (std::ssize(reader_.list(list, key)) > most) {
            reader_.refuse(list, key, fmt::format("{} are over the limit of {}", list.items.size(), most));
        }
    }

    void add_name(const Value& value, std::string_view key, NameIndex& names) const {
        const std::string& name = reader_.text(value, key);
        if (name.empty()) reader_.refuse(value, key, "a name cannot be empty");
        if (!names.add(name)) reader_.refuse(value, key, in_quotes(name) + " is given twice");
    }

    void read_settings(const Members& top) {
        solvers::ReachLimit& limit = file_.instance.limit;
        if (top.contains("max_hops"))
            limit.max_hops = reader_.count(*top.at("max_hops"), "max_hops", scenarios::max_nodes);
        if (top.contains("max_delay")) {
            const Value& delay = *top.at("max_delay");
            if (top.contains("max_hops"))
                reader_.refuse(delay, "max_delay", "it replaces max_hops; give only one of them");
            limit.max_delay = reader_.parsed(delay, "max_delay", scenarios::parse_delay);
        }
        if (top.contains("sync_rate")) {
            const Value& rate = *top.at("sync_rate");
            file_.sync_rate = reader_.parsed(rate, "sync_rate", scenarios::parse_bandwidth);
            if (file_.sync_rate == scenarios::unlimited_bandwidth) {
                reader_.refuse(rate, "sync_rate", "expected a bandwidth such as 10Mbps");
            }
        }
    }

    void read_node(const Value& node) {
        const Members members =
            reader_.members(node, "nodes", {"id", "slots"}, {"vnfs", "label", "lon", "lat", "x", "y"});
        add_name(*members.at("id"), "id", file_.nodes);
        const int slots = reader_.count(*members.at("slots"), "slots", max_slots);
        total_slots_ += slots;
        if (total_slots_ > max_total_slots) {
            reader_.refuse(node, "slots", fmt::format("all nodes together have more than {}", max_total_slots));
        }
        if (members.contains("vnfs")) read_vnfs(*members.at("vnfs"), slots);
        file_.instance.slots.push_back(slots);
        file_.map_nodes.push_back(read_map_node(node, members));
    }

    void read_vnfs(const Value& vnfs, int slots) {
        if (vnfs.kind != Value::Kind::map) reader_.refuse(vnfs, "vnfs", "expected a map from type to count");
        const int node = file_.instance.node_count();
        long running = 0;
        for (const Value& group : vnfs.items) {
            const int type = reader_.look_up(group, "vnfs", group.key, "type", file_.types);
            running += file_.instance.vnfs(node, type) = reader_.count(group, "vnfs", max_slots);
        }
        if (running > slots) {
            reader_.refuse(vnfs, "vnfs",
                           fmt::format("node {} runs {} VNFs but has only {} slots", in_quotes(file_.nodes.names[node]),
                                       running, slots));
        }
    }

    MapNode read_map_node(const Value& node, const Members& members) const {
        MapNode read;
        if (members.contains("label")) read.label = reader_.text(*members.at("label"), "label");
        const bool degrees = members.contains("lon");
        const bool planar = members.contains("x");
        if (degrees != members.contains("lat") || planar != members.contains("y") || (degrees && planar)) {
            reader_.refuse(node, "nodes", "a place is either lon and lat, or x and y");
        }
        for (const char* key : {"lon", "lat", "x", "y"}) {
            if (members.contains(key))
                read.place[key] = reader_.parsed(*members.at(key), key, scenarios::parse_signed_number);
        }
        return read;
    }

    void read_link(const Value& link) {
        const std::size_t length = link.kind == Value::Kind::list ? link.items.size() : 0;
        if (length != 2 && length != 3)
            reader_.refuse(link, "links", "expected [node, node] or [node, node, delay in ms]");
        const auto end = [&](const Value& id) {
            return reader_.look_up(id, "links", reader_.text(id, "links"), "node", file_.nodes);
        };
        solvers::Link read{end(link.items[0]), end(link.items[1])};
        if (length == 3) read.delay = reader_.parsed(link.items[2], "links", parse_link_delay);
        if (read.a == read.b) return;
        if (length == 2 && file_.instance.limit.max_delay) {
            reader_.refuse(link, "links", "with max_delay, every link needs its delay in ms as a third item");
        }
        file_.has_delays = file_.has_delays && length == 3;
        file_.instance.links.push_back(read);
    }

    DocumentReader reader_;
    InstanceFile file_;
    long total_slots_ = 0;
};

}  // namespace

solvers::Reach InstanceFile::reach() const {
    try {
        return solvers::Reach(instance);
    } catch (const std::length_error& error) {
        throw scenarios::InputError({path}, error.what());
    }
}

InstanceFile read_instance_file(const std::string& path) { return InstanceReader(path).read(); }

}  // namespace understudy::cli
