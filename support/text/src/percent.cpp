#include <mbusim/text/percent.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace mbusim {

std::string format_percent(double share, int least_decimals) {
    const double percent = 100 * share;
    if (share <= 0 || share >= 1) return fmt::format("{:.0f}", percent);
    if (percent < 1e-4) return fmt::format("{:.1e}", percent);
    const double from_end = std::min(percent, 100 * (1 - share));
    const int needed = 1 - static_cast<int>(std::floor(std::log10(from_end)));
    return fmt::format("{:.{}f}", percent, std::min(std::max({needed, least_decimals, 2}), 14));
}

}  // namespace mbusim
