#pragma once

#include <string>

#include "sim/agent/offer.hpp"

namespace understudy::agent {

/// Times are in microseconds, delays in nanoseconds and bandwidths in bits a second, so that nothing is rounded.
std::string offer_json(const Offer& offer);

/// Throws InputError.
Offer parse_offer(const std::string& text, const std::string& path);

}  // namespace understudy::agent
