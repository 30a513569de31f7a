#pragma once

#include <string>

namespace mbusim {

/// A share in percent, with no sign, and with two decimals unless it needs or is asked for more.
/// Only all shows as 100 and only none as 0, since one failure in a million is not the same as
/// none.
std::string format_percent(double share, int least_decimals = 2);

}  // namespace mbusim
