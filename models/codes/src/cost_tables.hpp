#pragma once

#include <string_view>

#include <mbusim/codes/cost.hpp>

namespace mbusim {

/// The figures that exist for a code of the standard catalogue.
KnownCosts catalogue_costs(std::string_view code);

}  // namespace mbusim
