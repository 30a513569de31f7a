// What commands print: tables, figures, JSON, progress and warnings.

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include <mbusim/base/version.hpp>
#include <mbusim/command_line/figures.hpp>
#include <mbusim/command_line/json_output.hpp>
#include <mbusim/command_line/terminal.hpp>

namespace mbusim::commands {
namespace {

constexpr std::chrono::milliseconds drawing_interval{250};
constexpr const char* erase_line = "\r\033[K";

/// Characters, not the bytes of their UTF-8.
std::size_t shown_width(const std::string& text) {
    return std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xc0) != 0x80; });
}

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

Json new_document() {
    return {{"format", result_format}, {"version", version()}};
}

void print_json(const Json& document) {
    fmt::print("{}\n", json_text(document, 2));
}

TextTable::TextTable(std::vector<std::string> headings) {
    for (std::string& heading : headings) {
        right_aligned_.push_back(!heading.empty() && heading.front() == '>');
        if (right_aligned_.back()) heading.erase(0, 1);
    }
    add(std::move(headings));
}

void TextTable::print() const {
    std::vector<std::size_t> widths;
    for (const auto& row : rows_) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i < row.size(); ++i) {
            widths[i] = std::max(widths[i], shown_width(row[i]));
        }
    }
    for (const auto& row : rows_) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) {
            const std::string padding(widths[i] - shown_width(row[i]), ' ');
            const bool right = i < right_aligned_.size() && right_aligned_[i];
            line += (right ? padding + row[i] : row[i] + padding) + "  ";
        }
        fmt::print("{}\n", line.erase(line.find_last_not_of(' ') + 1));
    }
}

Progress::Progress(std::string what)
    : what_(std::move(what)),
      on_terminal_(isatty(STDERR_FILENO) != 0),
      next_drawing_(std::chrono::steady_clock::now() + drawing_interval) {}

Progress::~Progress() {
    if (drawn_) std::fputs(erase_line, stderr);
}

void Progress::show(double share_done) {
    if (on_terminal_) show(fmt::format("{:.0f}%", 100 * share_done));
}

void Progress::show(const std::string& state) {
    if (!on_terminal_) return;
    const std::lock_guard lock(mutex_);
    const auto now = std::chrono::steady_clock::now();
    if (now < next_drawing_) return;
    next_drawing_ = now + drawing_interval;
    drawn_ = true;
    fmt::print(stderr, "{}{}: {}", erase_line, what_, state);
}

void flush_results() {
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot write the results");
    }
}

void warn(const std::string& message) {
    flush_results();  // so that it follows the results, where both go to one file
    fmt::print(stderr, "{}warning: {}\n", isatty(STDERR_FILENO) != 0 ? erase_line : "", message);
}

}  // namespace mbusim::commands
