#include "scenarios/config/nested_values.hpp"

#include <algorithm>

#include "scenarios/config/limits.hpp"

namespace understudy::scenarios {
namespace {

FailureCycle with_own_times(const Field& field, FailureCycle cycle) {
    for (const char* name : {"uptime", "downtime"}) {
        if (const std::optional<Field> part = field.find(name)) read_cycle_part(cycle, *part);
    }
    return cycle;
}

ChainClass read_class(const Field& field, const WorkloadConfig& workload) {
    field.allow_keys(
        {"name", "share", "functions", "lifetime", "length", "instances", "bandwidth", "max_delay", "revenue"});
    ChainClass chains = workload.plain;
    for (const Field& member : field.members()) {
        if (member.name() == "name") {
            member.text();  // only for the reader of the config
        } else if (member.name() == "share") {
            chains.share = member.number(0, 1e9);
        } else if (member.name() == "functions") {
            if (field.find("length")) member.fail("give either 'functions' or 'length'");
            for (const Field& type : member.items(1, max_functions)) {
                chains.functions.push_back(static_cast<int>(type.index_in(workload.types)));
            }
            chains.length = Distribution::constant(static_cast<double>(chains.functions.size()));
        } else {
            read_demand(chains, member);
        }
    }
    return chains;
}

}  // namespace

void read_demand(ChainClass& demands, const Field& field) {
    const std::string& name = field.name();
    if (name == "length") demands.length = field.distribution(Quantity::count(1, max_functions));
    if (name == "instances") demands.instances = field.distribution(Quantity::count(1, max_vms_per_function));
    if (name == "bandwidth") demands.bandwidth = field.distribution(Quantity::bandwidth());
    if (name == "max_delay") demands.max_delay = field.distribution(Quantity::delay("unlimited"));
    if (name == "revenue") demands.revenue = field.distribution(Quantity::price());
    if (name == "lifetime") {
        demands.lifetime = field.distribution(Quantity::time());
        if (demands.lifetime.mean() == 0) field.fail("the mean must be above zero");
    }
}

std::vector<ChainClass> read_classes(const Field& field, const WorkloadConfig& workload) {
    std::vector<ChainClass> classes;
    double shares = 0;
    for (const Field& item : field.items(0, 1000)) {
        classes.push_back(read_class(item, workload));
        shares += classes.back().share;
    }
    if (classes.empty()) return {workload.plain};
    if (shares == 0) field.fail("some class needs a share above zero");
    for (ChainClass& chains : classes) chains.share /= shares;
    return classes;
}

std::optional<Time> read_period(const Field& field) {
    if (field.is("on-change")) return std::nullopt;
    try {
        parse_time(field.text());
    } catch (const ValueError& error) {
        field.fail(std::string(error.what()) + "; 'on-change' is also allowed");
    }
    return field.positive_time();
}

void read_cycle_part(FailureCycle& cycle, const Field& field) {
    if (field.name() == "downtime") {
        cycle.downtime = field.distribution(Quantity::time());
        return;
    }
    cycle.uptime = field.distribution(Quantity::time("never"));
    if (cycle.uptime.mean() == 0) field.fail("the mean must be above zero");
}

FailureCycle read_cycle(const Field& field, const FailureCycle& usual) {
    field.allow_keys({"uptime", "downtime"});
    return with_own_times(field, usual);
}

std::vector<FailingNodes> read_failing_nodes(const Field& field, const FailureCycle& usual) {
    std::vector<FailingNodes> nodes;
    for (const Field& node : field.members()) {
        nodes.push_back({node.name(), {node.name()}, read_cycle(node, usual), node.place()});
    }
    return nodes;
}

std::vector<FailingNodes> read_groups(const Field& field, const FailureCycle& usual) {
    std::vector<FailingNodes> groups;
    for (const Field& group : field.items(0, max_nodes)) {
        group.allow_keys({"name", "nodes", "uptime", "downtime"});
        const std::optional<Field> name = group.find("name");
        const Field nodes = group.required("nodes");
        groups.push_back({name ? name->text() : "group " + std::to_string(groups.size() + 1),
                          nodes.distinct_texts(1, max_nodes), with_own_times(group, usual), nodes.place()});
    }
    return groups;
}

void read_record(Config& config, const Field& field) {
    config.record_timeline = config.record_failures = false;
    for (const Field& table : field.items(0, 2)) {
        (table.index_in({"timeline", "failures"}) == 0 ? config.record_timeline : config.record_failures) = true;
    }
}

}  // namespace understudy::scenarios
