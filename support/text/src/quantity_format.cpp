#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <iterator>

#include <mbusim/text/percent.hpp>
#include <mbusim/text/quantity.hpp>

namespace mbusim {
namespace {

struct Scale {
    const char* name;
    double size;
};
using Scales = std::initializer_list<Scale>;  ///< from the largest down

constexpr Scales byte_scales{{"GiB", 0x1p30}, {"MiB", 0x1p20}, {"KiB", 0x1p10}, {"B", 1}};
constexpr Scales frequency_scales{{"GHz", 1e9}, {"MHz", 1e6}, {"kHz", 1e3}, {"Hz", 1}};
constexpr Scales time_scales{
    {"years", 365.25 * 86400},
    {"days", 86400},
    {"h", 3600},
    {"min", 60},
    {"s", 1},
    {"ms", 1e-3},
    {"us", 1e-6},
    {"ns", 1e-9},
    {"ps", 1e-12},
};
constexpr Scale per_bit_day{"/bit/day", 1 / 86400.0};

std::string in_scale(double value, const Scale& scale, int digits) {
    const double scaled = value / scale.size;
    const bool plain_whole = scaled >= std::pow(10, digits) - 0.5 && scaled < 1e6;  // not 1.5e+04
    const std::string number =
        plain_whole ? fmt::format("{:.0f}", scaled) : fmt::format("{:.{}g}", scaled, digits);
    std::string_view name = scale.name;
    if (number == "1" && (name == "years" || name == "days")) name.remove_suffix(1);
    return fmt::format("{} {}", number, name);
}

std::string readable(double value, const Scales& scales) {
    // What rounds up to 1 ms is not written as 1000 us.
    constexpr double rounds_to_one = 0.99995;
    for (const Scale& scale : scales) {
        if (std::abs(value) >= scale.size * rounds_to_one) return in_scale(value, scale, 4);
    }
    return in_scale(value, *std::rbegin(scales), 4);
}

/// The text with the fewest digits that reads back as `value`; the earlier scale on a tie.
std::string shortest_exact(double value, const Scales& scales, double (*parse)(std::string_view),
                           double least_number) {
    for (int digits = 3; digits < 17; ++digits) {
        for (const Scale& scale : scales) {
            const double number = value / scale.size;
            if (!(number >= least_number && number < 1e100)) continue;
            std::string text = in_scale(value, scale, digits);
            if (parse(text) == value) return text;
        }
    }
    const auto base = std::find_if(scales.begin(), scales.end(),
                                   [](const Scale& scale) { return scale.size == 1; });
    return fmt::format("{} {}", value, base->name);
}

}  // namespace

std::string format_count(std::uint64_t count) {
    std::string text = std::to_string(count);
    for (std::size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, ",");
    return text;
}

std::string format_percent(double share, int least_decimals) {
    const double percent = 100 * share;
    if (share <= 0 || share >= 1) return fmt::format("{:.0f}", percent);
    if (percent < 1e-4) return fmt::format("{:.1e}", percent);
    const double from_end = std::min(percent, 100 * (1 - share));
    const int needed = 1 - static_cast<int>(std::floor(std::log10(from_end)));
    return fmt::format("{:.{}f}", percent, std::min(std::max({needed, least_decimals, 2}), 14));
}

std::string format_bytes(std::uint64_t bytes) {
    return readable(static_cast<double>(bytes), byte_scales);
}

std::string format_seconds(double seconds) {
    return seconds == 0 ? "0 s" : readable(seconds, time_scales);
}

std::string format_hertz(double hertz) {
    return readable(hertz, frequency_scales);
}

std::string format_rate(double per_bit_second) {
    return in_scale(per_bit_second, per_bit_day, 4);
}

std::string format_exact_bytes(std::uint64_t bytes) {
    for (const Scale& scale : byte_scales) {
        const auto size = static_cast<std::uint64_t>(scale.size);
        if (bytes != 0 && bytes % size == 0) return fmt::format("{} {}", bytes / size, scale.name);
    }
    return "0 B";
}

std::string format_exact_seconds(double seconds) {
    return shortest_exact(seconds, time_scales, parse_seconds, 1);
}

std::string format_exact_hertz(double hertz) {
    return shortest_exact(hertz, frequency_scales, parse_hertz, 1);
}

std::string format_exact_rate(double per_bit_second) {
    if (per_bit_second == 0) return format_rate(0);
    const Scales scales{
        per_bit_day, {"FIT/Mbit", 0x1p-20 / 3600e9}, {"/bit/hour", 1 / 3600.0}, {"/bit/s", 1}};
    return shortest_exact(per_bit_second, scales, parse_rate, 1e-100);
}

}  // namespace mbusim
