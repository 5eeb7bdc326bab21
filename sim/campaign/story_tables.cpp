#include "sim/campaign/story_tables.hpp"

#include <fmt/format.h>

#include <utility>

#include "analysis/statistics.hpp"

namespace understudy::campaign {
namespace {

/// One cell for a list.
template <class Items, class Describe>
std::string listed(const Items& items, Describe describe, std::string_view separator = "|") {
    std::string text;
    for (bool first = true; const auto& item : items) {
        if (!std::exchange(first, false)) text += separator;
        text += describe(item);
    }
    return text;
}

std::string_view class_of(const sim::Chain& chain, const scenarios::WorkloadConfig& workload) {
    return workload.class_names.empty() ? std::string_view() : workload.class_names[chain.label];
}

std::string hosts_of(const sim::Chain& chain, int sim::Vnf::* host, const scenarios::Topology& topology) {
    return listed(chain.vnfs, [&](const sim::Vnf& vnf) -> const std::string& { return topology.nodes[vnf.*host].id; });
}

}  // namespace

RowTable chains_table() {
    return {"chains.csv",
            {"replication", "chain", "class", "source", "destination", "arrival_s", "lifetime_s", "hosts", "downtime_s",
             "availability", "met_sla", "target", "functions", "last_hosts"}};
}

void add_chain_cells(const sim::ChainRecord& record, const scenarios::WorkloadConfig& workload,
                     analysis::CsvText& row) {
    const auto& [chain, topology, availability] = record;
    row.number(static_cast<double>(chain.number)).text(class_of(chain, workload));
    row.text(topology.nodes[chain.source].id).text(topology.nodes[chain.destination].id);
    row.number(scenarios::seconds(chain.arrival)).number(scenarios::seconds(chain.departure - chain.arrival));
    row.text(hosts_of(chain, &sim::Vnf::first_host, topology));
    row.number(scenarios::seconds(chain.downtime)).number(availability);
    row.number(!chain.target ? analysis::missing : availability >= *chain.target ? 1 : 0);
    row.number(chain.target.value_or(analysis::missing));
    row.text(listed(chain.vnfs, [&](const sim::Vnf& vnf) -> const std::string& { return workload.types[vnf.type]; }));
    row.text(hosts_of(chain, &sim::Vnf::host, topology));
}

RowTable incidents_table() {
    return {"incidents.csv",
            {"replication", "chain", "time_s", "element", "outcome", "downtime_s", "kind", "class", "source",
             "destination", "hosts", "stopped_vnfs", "backup_hosts", "ended_by", "last_hosts"}};
}

void add_incident_cells(const sim::IncidentRecord& record, const scenarios::WorkloadConfig& workload,
                        analysis::CsvText& row) {
    const sim::Chain& chain = record.chain;
    const auto id = [&](int node) -> const std::string& { return record.topology.nodes[node].id; };
    row.number(static_cast<double>(chain.number)).number(scenarios::seconds(chain.incident.began));
    row.text(record.notes.element).text(record.outcome).number(scenarios::seconds(record.downtime));
    row.text(record.notes.kind).text(class_of(chain, workload)).text(id(chain.source)).text(id(chain.destination));
    row.text(listed(record.notes.hosts, id));
    row.text(listed(record.notes.stopped, [&](const sim::StoppedVnf& vnf) {
        return fmt::format("{}@{}", workload.types[chain.vnfs[vnf.position].type], id(vnf.host));
    }));
    row.text(listed(record.notes.stopped, [&](const sim::StoppedVnf& vnf) -> std::string {
        if (vnf.backups.empty()) return "none";
        return listed(
            vnf.backups, [&](const auto& backup) { return fmt::format("{} ({})", id(backup.host), backup.standing); },
            " + ");
    }));
    row.text(record.ended_by).text(hosts_of(chain, &sim::Vnf::host, record.topology));
}

}  // namespace understudy::campaign
