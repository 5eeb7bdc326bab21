#pragma once

#include <nlohmann/json.hpp>
#include <optional>

namespace understudy::files {

using Json = nlohmann::ordered_json;

template <class Value>
Json or_null(const std::optional<Value>& value) {
    return value ? Json(*value) : Json();
}

}  // namespace understudy::files
