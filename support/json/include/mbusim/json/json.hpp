#pragma once

#include <array>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include <mbusim/codes/cost.hpp>

namespace mbusim {

/// It keeps the order of its fields, so equal results give equal bytes.
using Json = nlohmann::ordered_json;

/// On one line, unless an indent is given. A file name need not be valid UTF-8, and that is no
/// reason to lose a result.
inline std::string json_text(const Json& json, int indent = -1) {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

template <class Value>
Json or_null(const std::optional<Value>& value) {
    return value ? Json(*value) : Json();
}

inline Json json_of(const CircuitCost& cost) {
    constexpr std::array bases{"published", "synthesised", "declared", "estimated"};
    return {{"area_um2", cost.area_um2},
            {"power_mw", cost.power_mw},
            {"delay_ns", cost.delay_ns},
            {"basis", bases.at(static_cast<std::size_t>(cost.basis))},
            {"source", cost.source}};
}

}  // namespace mbusim
