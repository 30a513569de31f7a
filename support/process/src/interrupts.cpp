#include <array>

#include <mbusim/process/process.hpp>

namespace mbusim {
namespace {

constexpr std::array interrupt_signals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};

}  // namespace

DeferredInterrupts::DeferredInterrupts() {
    sigemptyset(&signals_);
    for (const int signal : interrupt_signals) {
        struct sigaction action {};
        sigaction(signal, nullptr, &action);
        // Blocking would keep a signal pending that nohup, say, has told us to ignore.
        if (action.sa_handler != SIG_IGN) sigaddset(&signals_, signal);
    }
    pthread_sigmask(SIG_BLOCK, &signals_, &previous_mask_);
}

DeferredInterrupts::~DeferredInterrupts() {
    pthread_sigmask(SIG_SETMASK, &previous_mask_, nullptr);
}

void DeferredInterrupts::check() const {
    sigset_t pending;
    sigpending(&pending);
    for (const int signal : interrupt_signals) {
        if (sigismember(&pending, signal) == 1 && sigismember(&signals_, signal) == 1) {
            throw Interrupted(signal);
        }
    }
}

void DeferredInterrupts::sleep(double seconds) const {
    const auto whole = static_cast<time_t>(seconds);
    const timespec limit{whole, static_cast<long>((seconds - static_cast<double>(whole)) * 1e9)};
    if (const int signal = sigtimedwait(&signals_, nullptr, &limit); signal > 0) raise(signal);
    check();
}

SetAsideInterrupts::SetAsideInterrupts() {
    const timespec no_time{};
    for (int taken = 0; (taken = sigtimedwait(&deferred_.signals(), nullptr, &no_time)) > 0;) {
        signal_ = taken;
    }
}

SetAsideInterrupts::~SetAsideInterrupts() {
    if (signal_ != 0) raise(signal_);
}

}  // namespace mbusim
