#pragma once

#include <string>

namespace mbusim::commands {

// Limits are rounded outwards to so many digits, so that what is shown is still true.

std::string lower_limit_text(double limit, int digits);
std::string upper_limit_text(double limit, int digits);

/// "1.21 to 1.24"; or one figure, where the limits differ only by the arithmetic's rounding.
std::string range_text(double low, double high, int digits);

}  // namespace mbusim::commands
