#include <mbusim/command_line/terminal.hpp>

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

namespace mbusim::commands {
namespace {

constexpr std::chrono::milliseconds drawing_interval{250};
constexpr const char* erase_line = "\r\033[K";

/// Characters, not the bytes of their UTF-8.
std::size_t shown_width(const std::string& text) {
    return std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xc0) != 0x80; });
}

}  // namespace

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
