#pragma once

#include <memory>
#include <variant>

#include "sim/provisioning/embedder.hpp"
#include "sim/state/chain_store.hpp"

namespace understudy::sim {

/// The paper's chain provisioning module: embeds a request whole or not at all, and frees a chain that leaves.
class ChainProvisioning {
public:
    ChainProvisioning(NetworkState& state, ChainStore& chains, std::unique_ptr<Embedder> embedder)
        : state_(state), chains_(chains), embedder_(std::move(embedder)) {}

    /// Why no embedder could place the request, if that is plain. The embedder is then not asked.
    std::optional<Cause> find_hopeless(const scenarios::Request& request) const;

    /// The new chain's place in the store, or why the request is refused.
    std::variant<int, Cause> admit(const scenarios::Request& request);
    void release(int place);

private:
    NetworkState& state_;
    ChainStore& chains_;
    std::unique_ptr<Embedder> embedder_;
    Journey journey_;
    Placement placement_;
};

}  // namespace understudy::sim
