#pragma once

#include <functional>
#include <memory>

#include <mbusim/base/input_error.hpp>
#include <mbusim/memory/controller_policy.hpp>

#include "memory_core.hpp"

namespace mbusim {

/// A user's callback or policy runs in the middle of an access or a strike. If it used the memory,
/// the write-back that follows would undo its write, and later events would overtake its own.
class CallbackGuard : public ControllerPolicy {
public:
    CallbackGuard(const char* memory_name, std::shared_ptr<ControllerPolicy> policy)
        : name_(memory_name), policy_(std::move(policy)) {}

    void watch(MemoryCore& core) { core_ = &core; }

    /// Throws InputError while a callback runs.
    void check() const {
        if (running_) refuse();
    }

    template <class Event>
    std::function<void(const Event&)> around(std::function<void(const Event&)> callback) {
        check();
        if (!callback) throw InputError(name_, "the callback is empty", "give a function");
        return [this, callback = std::move(callback)](const Event& event) {
            const Call call(*this);
            callback(event);
        };
    }

    Handling handle(const EccError& error, Handling standard) override {
        const Call call(*this);
        return policy_->handle(error, standard);
    }
    bool refuses_write(const EccError& error) override {
        const Call call(*this);
        return policy_->refuses_write(error);
    }

private:
    struct Call {
        explicit Call(CallbackGuard& guard) : running(guard.running_ = true) {
            guard.core_->close_fast_path();  // which has no time for check()
        }
        ~Call() { running = false; }
        bool& running;
    };

    [[noreturn]] [[gnu::cold]] void refuse() const {
        throw InputError(name_, "a callback of this memory used it",
                         "note the event, and act on it from a process that an sc_event wakes");
    }

    const char* name_;
    std::shared_ptr<ControllerPolicy> policy_;
    MemoryCore* core_ = nullptr;
    bool running_ = false;
};

}  // namespace mbusim
