#pragma once

#include <array>
#include <chrono>
#include <csignal>
#include <optional>

namespace mbusim::commands {

/// What ends a search early: its time, Ctrl-C or SIGTERM. While this lives, those signals leave the
/// process running, so that it can save and report its best.
class SearchLimits {
public:
    explicit SearchLimits(std::optional<double> seconds);
    SearchLimits(const SearchLimits&) = delete;
    SearchLimits& operator=(const SearchLimits&) = delete;
    ~SearchLimits();

    /// Any thread may ask.
    static bool interrupted();
    bool reached() const { return interrupted() || (seconds_ && elapsed_seconds() >= *seconds_); }
    double elapsed_seconds() const;

private:
    static constexpr std::array<int, 2> signals{SIGINT, SIGTERM};

    std::optional<double> seconds_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::array<struct sigaction, signals.size()> previous_{};
};

}  // namespace mbusim::commands
