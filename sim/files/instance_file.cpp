#include "sim/files/instance_file.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

#include "scenarios/text/limits.hpp"
#include "scenarios/text/messages.hpp"
#include "scenarios/text/text_file.hpp"

namespace understudy::files {
namespace {

using scenarios::in_quotes;
using scenarios::max_slots;
using scenarios::Setting;
using Fields = Setting::Fields;

constexpr long max_groups = 2'000'000;  ///< nodes times types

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
    explicit InstanceReader(const std::string& path) { file_.path = path; }

    InstanceFile read(const Setting& root) {
        const Fields top = root.fields({"types", "nodes", "links"}, {"max_hops", "max_delay", "sync_rate"});
        read_settings(top);
        for (const Setting& type : top.at("types").items(0, max_groups)) file_.types.add(type);
        file_.instance.type_count = static_cast<int>(file_.types.names.size());
        const std::vector<Setting> nodes = top.at("nodes").items(0, scenarios::max_nodes);
        if (nodes.empty()) top.at("nodes").fail("there are none");
        if (std::ssize(nodes) * file_.instance.type_count > max_groups) {
            top.at("nodes").fail(fmt::format("nodes times types is over the limit of {}", max_groups));
        }
        file_.instance.vnf_counts.resize(nodes.size() * file_.instance.type_count);
        for (const Setting& node : nodes) read_node(node);
        for (const Setting& link : top.at("links").items(0, scenarios::max_links)) read_link(link);
        return std::move(file_);
    }

private:
    void read_settings(const Fields& top) {
        solvers::ReachLimit& limit = file_.instance.limit;
        if (top.contains("max_hops")) limit.max_hops = top.at("max_hops").count(0, scenarios::max_nodes);
        if (top.contains("max_delay")) {
            const Setting& delay = top.at("max_delay");
            if (top.contains("max_hops")) delay.fail("it replaces max_hops; give only one of them");
            limit.max_delay = delay.parsed(scenarios::parse_delay);
        }
        if (top.contains("sync_rate")) {
            const Setting& rate = top.at("sync_rate");
            file_.sync_rate = rate.parsed(scenarios::parse_bandwidth);
            if (file_.sync_rate == scenarios::unlimited_bandwidth) rate.fail("expected a bandwidth such as 10Mbps");
        }
    }

    void read_node(const Setting& node) {
        const Fields fields = node.fields({"id", "slots"}, {"vnfs", "label", "lon", "lat", "x", "y"});
        file_.nodes.add(fields.at("id"));
        const int slots = fields.at("slots").count(0, max_slots);
        total_slots_ += slots;
        if (total_slots_ > max_count) {
            fields.at("slots").fail(fmt::format("all nodes together have more than {}", max_count));
        }
        if (fields.contains("vnfs")) read_vnfs(fields.at("vnfs"), slots);
        file_.instance.slots.push_back(slots);
        file_.map_nodes.push_back(read_map_node(node, fields));
    }

    void read_vnfs(const Setting& vnfs, int slots) {
        if (!vnfs.is_map()) vnfs.fail("expected a map from type to count");
        const int node = file_.instance.node_count();
        long running = 0;
        for (const Setting& group : vnfs.members()) {
            const int type = file_.types.find(group, group.name());
            running += file_.instance.vnfs(node, type) = group.count(0, max_slots);
        }
        if (running > slots) {
            vnfs.fail(fmt::format("node {} runs {} VNFs but has only {} slots", in_quotes(file_.nodes.names[node]),
                                  running, slots));
        }
    }

    static MapNode read_map_node(const Setting& node, const Fields& fields) {
        MapNode read;
        if (fields.contains("label")) read.label = fields.at("label").text();
        const bool degrees = fields.contains("lon");
        const bool planar = fields.contains("x");
        if (degrees != fields.contains("lat") || planar != fields.contains("y") || (degrees && planar)) {
            node.fail("a place is either lon and lat, or x and y");
        }
        for (const char* key : {"lon", "lat", "x", "y"}) {
            if (fields.contains(key)) read.place[key] = fields.at(key).parsed(scenarios::parse_signed_number);
        }
        return read;
    }

    void read_link(const Setting& link) {
        const std::vector<Setting> parts =
            link.is_list() ? link.items(0, scenarios::max_values) : std::vector<Setting>();
        if (parts.size() != 2 && parts.size() != 3) link.fail("expected [node, node] or [node, node, delay in ms]");
        const bool has_delay = parts.size() == 3;
        solvers::Link read{file_.nodes.find(parts[0]), file_.nodes.find(parts[1])};
        if (has_delay) read.delay = parts[2].parsed(parse_link_delay);
        if (read.a == read.b) return;
        if (!has_delay && file_.instance.limit.max_delay) {
            link.fail("with max_delay, every link needs its delay in ms as a third item");
        }
        file_.has_delays = file_.has_delays && has_delay;
        file_.instance.links.push_back(read);
    }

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

solvers::Pool InstanceFile::read_pool(const Fields& entry) const {
    return {nodes.find(entry.at("host")), types.find(entry.at("type")), entry.at("count").count(0, max_count)};
}

InstanceFile read_instance_file(const std::string& path) {
    const scenarios::Value document = scenarios::parse_document(scenarios::read_text(path), path);
    return InstanceReader(path).read({document, "instance", path});
}

}  // namespace understudy::files
