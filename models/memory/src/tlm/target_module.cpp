#include <mbusim/memory/target_module.hpp>

#include <mbusim/base/input_error.hpp>

#include "four_phase_target.hpp"

namespace mbusim {

TargetModule::TargetModule(const sc_core::sc_module_name& name, unsigned queue_depth)
    : sc_module(name), queue_depth_(queue_depth) {
    if (queue_depth == 0) {
        throw InputError(this->name(), "its queue_depth is 0, so it could accept no request",
                         "use 1 or more");
    }
}

TargetModule::~TargetModule() = default;

void TargetModule::set_banks(const Banks& banks, unsigned word_bytes) {
    banks_ = banks;
    word_bytes_ = word_bytes;
}

void TargetModule::blocking(int /*binding*/, Payload& payload, sc_core::sc_time& delay) {
    delay = delay_until(serve(payload, local_time(*this, delay)));
}

tlm::tlm_sync_enum TargetModule::forward(int binding, Payload& payload, tlm::tlm_phase& phase,
                                         sc_core::sc_time& delay) {
    std::unique_ptr<FourPhase>& target = four_phase_[binding];
    if (!target) {
        const auto latency_of = [this](Payload& request, Tick now) {
            return serve(request, now) - now;
        };
        target = std::make_unique<FourPhase>(*this, queue_depth_, latency_of, /*may_wait=*/true);
        target->set_banks(banks_, word_bytes_);
        target->respond_to(*initiator_(binding));
    }
    return target->forward(payload, phase, delay);
}

}  // namespace mbusim
