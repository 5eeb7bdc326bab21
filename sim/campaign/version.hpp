#pragma once

namespace understudy::campaign {

const char* version();

/// The one that was built, with `-dirty` if the tree had changes; `unknown` outside a checkout.
const char* commit();

}  // namespace understudy::campaign
