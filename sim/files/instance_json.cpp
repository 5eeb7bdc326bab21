#include "sim/files/instance_json.hpp"

#include "sim/files/json.hpp"

namespace understudy::files {

std::string instance_json(const solvers::Instance& instance, const scenarios::Topology& topology,
                          const scenarios::Config& config) {
    Json file;
    if (instance.limit.max_delay) {
        file["max_delay"] = scenarios::format_delay(*instance.limit.max_delay);
    } else {
        file["max_hops"] = instance.limit.max_hops;
    }
    if (instance.limit.survivable) file["reach"] = "survivable";
    file["sync_rate"] = scenarios::format_bandwidth(config.backup.sync_rate);
    file["types"] = config.workload.types;
    for (int type = 0; type < std::ssize(instance.sizes); ++type)
        file["sizes"][config.workload.types[type]] = instance.size(type);
    for (int index = 0; index < instance.node_count(); ++index) {
        const scenarios::Topology::Node& source = topology.nodes[index];
        Json node{{"id", source.id}, {"slots", instance.slots[index]}, {"vnfs", Json::object()}};
        for (int type = 0; type < instance.type_count; ++type) {
            if (instance.vnfs(index, type) > 0) node["vnfs"][config.workload.types[type]] = instance.vnfs(index, type);
        }
        if (!source.label.empty()) node["label"] = source.label;
        if (source.position) {
            node[topology.geographic ? "lon" : "x"] = source.position->x;
            node[topology.geographic ? "lat" : "y"] = source.position->y;
        }
        file["nodes"].push_back(std::move(node));
    }
    Json& links = file["links"] = Json::array();
    for (const solvers::Link& link : instance.links) {
        links.push_back(
            {topology.nodes[link.a].id, topology.nodes[link.b].id, static_cast<double>(link.delay.count()) / 1e6});
    }
    for (const std::vector<int>& group : instance.groups) {
        Json ids = Json::array();
        for (const int node : group) ids.push_back(topology.nodes[node].id);
        file["groups"].push_back(std::move(ids));
    }
    return file.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace understudy::files
