#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scenarios/text/units.hpp"
#include "scenarios/topology/topology.hpp"

namespace understudy::scenarios {

struct TraceFacts {
    std::vector<std::string> notes;  ///< what was dropped or assumed
    std::vector<std::string> warnings;
    std::string first_date;  ///< as written; empty if the times are durations
};

struct Outage {
    int node = 0;
    Time down{};
    Time up{};  ///< at or after `down`; `never` if the row leaves it open
};

/// A CSV of `node,down,up`, sorted by `down`. Times are durations or ISO dates. Dates count from `start`, an ISO date,
/// or from the earliest one if `start` is empty. Throws InputError.
std::vector<Outage> read_outage_trace(const std::string& path, const NodeIndex& nodes, const std::string& start,
                                      TraceFacts* facts = nullptr);

/// One row of a request trace. What it leaves open is drawn as for any other request.
struct TracedRequest {
    Time arrival{};
    std::optional<Time> lifetime;
    std::optional<int> source;
    std::optional<int> destination;
    std::vector<int> functions;  ///< type indices; empty if not given
    std::optional<int> instances;
    std::optional<Bandwidth> bandwidth;
    std::optional<Delay> max_delay;
    std::optional<double> revenue;
    std::optional<int> label;  ///< of its class
    std::optional<double> availability;
};

/// A CSV with the column `arrival`, and any of the other fields above, sorted by arrival. Without `classes` to
/// name, it ignores the column `class`. Throws InputError.
std::vector<TracedRequest> read_request_trace(const std::string& path, const NodeIndex& nodes,
                                              const std::vector<std::string>& types, const std::string& start,
                                              TraceFacts* facts = nullptr,
                                              const std::vector<std::string>& classes = {});

}  // namespace understudy::scenarios
