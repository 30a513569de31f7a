#pragma once

#include <functional>
#include <utility>

#include <mbusim/base/input_error.hpp>

#include "core/memory_core.hpp"

namespace mbusim {

/// A user's callback runs in the middle of an access or a strike. If it used the memory, the
/// write-back that follows would undo its write, and later events would overtake its own.
class CallbackGuard {
public:
    CallbackGuard(const char* memory_name, MemoryCore& core) : name_(memory_name), core_(core) {}

    /// Throws InputError while a callback runs.
    void check() const {
        if (running_) refuse();
    }

    template <class Event>
    std::function<void(const Event&)> around(std::function<void(const Event&)> callback) {
        check();
        if (!callback) throw InputError(name_, "the callback is empty", "give a function");
        return [this, callback = std::move(callback)](const Event& event) {
            core_.close_short_cut();  // which has no time for check()
            running_ = true;
            try {
                callback(event);
            } catch (...) {
                running_ = false;
                throw;
            }
            running_ = false;
        };
    }

private:
    [[noreturn]] [[gnu::cold]] void refuse() const {
        throw InputError(name_, "a callback of this memory used it",
                         "note the event, and act on it from a process that an sc_event wakes");
    }

    const char* name_;
    MemoryCore& core_;
    bool running_ = false;
};

}  // namespace mbusim
