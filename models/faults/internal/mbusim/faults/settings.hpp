#pragma once

#include <array>

#include <mbusim/faults/fault_config.hpp>
#include <mbusim/faults/geometry.hpp>

// What all that read, check or print the fault model's settings have in common.

namespace mbusim {

/// The words of a configuration, in the order of the enumerators.
constexpr std::array layout_names{"tile", "line"};
constexpr std::array shape_kind_names{"cluster", "burst", "patterns"};

constexpr const char* to_string(Layout layout) {
    return layout_names.at(static_cast<std::size_t>(layout));
}

constexpr const char* to_string(ShapeKind kind) {
    return shape_kind_names.at(static_cast<std::size_t>(kind));
}

/// Throws InputError, with the configuration key as its place.
void check_mission(const Mission& mission);

}  // namespace mbusim
