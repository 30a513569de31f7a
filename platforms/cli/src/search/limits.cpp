#include "limits.hpp"

#include <atomic>

namespace mbusim::commands {
namespace {

/// A signal handler can reach nothing but a global.
std::atomic<bool> search_interrupted = false;

}  // namespace

SearchLimits::SearchLimits(std::optional<double> seconds) : seconds_(seconds) {
    search_interrupted = false;
    struct sigaction action {};
    action.sa_handler = [](int) { search_interrupted = true; };
    action.sa_flags = SA_RESTART;
    for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &action, &previous_[i]);
}

SearchLimits::~SearchLimits() {
    for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &previous_[i], nullptr);
}

bool SearchLimits::interrupted() {
    return search_interrupted;
}

double SearchLimits::elapsed_seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

}  // namespace mbusim::commands
