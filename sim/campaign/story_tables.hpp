#pragma once

#include "analysis/csv.hpp"
#include "scenarios/config/config.hpp"
#include "sim/campaign/layout.hpp"
#include "sim/state/records.hpp"

// `chains.csv` and `incidents.csv`. Each function that adds cells adds those after `replication`.
namespace understudy::campaign {

RowTable chains_table();
void add_chain_cells(const sim::ChainRecord& record, const scenarios::WorkloadConfig& workload, analysis::CsvText& row);

RowTable incidents_table();
void add_incident_cells(const sim::IncidentRecord& record, const scenarios::WorkloadConfig& workload,
                        analysis::CsvText& row);

}  // namespace understudy::campaign
