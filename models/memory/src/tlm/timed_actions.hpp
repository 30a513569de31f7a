#pragma once

#include <deque>
#include <functional>
#include <systemc>

#include <mbusim/faults/arrivals.hpp>
#include <mbusim/status/kernel_time.hpp>

namespace mbusim {

/// Holds actions back until the kernel reaches their times. An initiator may run ahead of the
/// kernel, and no signal must change before its cause.
class TimedActions : public sc_core::sc_module {
public:
    using SC_CURRENT_USER_MODULE = TimedActions;
    explicit TimedActions(const sc_core::sc_module_name& name) : sc_module(name) {
        SC_METHOD(act);
        sensitive << due_;
    }

    /// The times must not fall.
    void add(Tick time, std::function<void()> action) {
        queue_.push_back({time, std::move(action)});
        if (sc_core::sc_start_of_simulation_invoked()) due_.notify(delay_until(time));
    }

private:
    struct Action {
        Tick time;
        std::function<void()> run;
    };

    void act() {
        for (; !queue_.empty() && queue_.front().time <= kernel_time(); queue_.pop_front())
            queue_.front().run();
        if (!queue_.empty()) due_.notify(delay_until(queue_.front().time));
    }

    std::deque<Action> queue_;
    sc_core::sc_event due_;
};

}  // namespace mbusim
