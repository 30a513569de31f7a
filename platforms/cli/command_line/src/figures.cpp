#include <mbusim/command_line/figures.hpp>

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>

namespace mbusim::commands {
namespace {

/// A smaller share of a figure is the arithmetic's rounding.
constexpr double rounding_noise = 1e-9;

/// `direction` is 1 for up, and -1 for down.
std::string limit_text(double limit, int digits, int direction) {
    const auto text_of = [&](double figure) { return fmt::format("{:.{}g}", figure, digits); };
    const double nearest = std::strtod(text_of(limit).c_str(), nullptr);
    if (direction * (limit - nearest) <= rounding_noise * limit) return text_of(limit);
    const double last_digit = std::pow(10.0, std::floor(std::log10(limit)) + 1 - digits);
    return text_of(nearest + direction * last_digit);
}

}  // namespace

std::string lower_limit_text(double limit, int digits) {
    return limit_text(limit, digits, -1);
}

std::string upper_limit_text(double limit, int digits) {
    return limit_text(limit, digits, 1);
}

std::string range_text(double low, double high, int digits) {
    if (high - low <= rounding_noise * low) return fmt::format("{:.{}g}", high, digits);
    return lower_limit_text(low, digits) + " to " + upper_limit_text(high, digits);
}

}  // namespace mbusim::commands
