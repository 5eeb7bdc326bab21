#pragma once

#include <string>
#include <vector>

#include "sim/campaign/campaign.hpp"

namespace understudy::campaign {

struct Merged {
    Study study;
    Summary summary;
};

/// Joins all the shards of one campaign into the folder that a single run would have written. It needs none of the
/// input files. Throws InputError, and writes nothing, if a shard is missing, repeated, unfinished or foreign.
Merged merge_shards(const std::vector<std::string>& folders, const CampaignOptions& options);

}  // namespace understudy::campaign
