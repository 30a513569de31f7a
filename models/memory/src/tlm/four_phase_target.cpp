#include "four_phase_target.hpp"

#include <sysc/kernel/sc_dynamic_processes.h>

#include <algorithm>

#include <mbusim/base/input_error.hpp>
#include <mbusim/memory/target_module.hpp>

namespace mbusim {
namespace {

void let_go(tlm::tlm_generic_payload& payload) {
    if (payload.has_mm()) payload.release();
}

}  // namespace

FourPhaseTarget::FourPhaseTarget(const sc_core::sc_object& module, unsigned queue_depth,
                                 Serve serve, bool may_wait)
    : module_(module), queue_depth_(queue_depth), serve_(std::move(serve)) {
    sc_core::sc_spawn_options options;
    options.set_sensitivity(&step_due_);
    options.dont_initialize();
    const char* const name = sc_core::sc_gen_unique_name("four_phase");
    if (may_wait) {
        sc_core::sc_spawn(
            [this] {
                for (;; sc_core::wait()) step();
            },
            name, &options);
    } else {
        options.spawn_method();
        sc_core::sc_spawn([this] { step(); }, name, &options);
    }
}

inline void FourPhaseTarget::append(Queue& queue, const Due& due) {
    if (queue.full()) queue.set_capacity(2 * queue.size() + 1);
    queue.push_back(due);
}

/// It overtakes the later responses to other initiators.
inline void FourPhaseTarget::queue_response(const Due& due) {
    append(responses_, due);
    for (std::size_t at = responses_.size() - 1; at != 0 && responses_[at - 1].time > due.time;
         --at) {
        if (responses_[at - 1].initiator == due.initiator) {
            responses_[at].time = responses_[at - 1].time;
            return;
        }
        std::swap(responses_[at - 1], responses_[at]);
    }
}

inline bool FourPhaseTarget::owes_response_to(unsigned initiator) const {
    return std::any_of(responses_.begin(), responses_.end(),
                       [=](const Due& due) { return due.initiator == initiator; });
}

/// Looks at the newest requests only, which finds an initiator that reuses its one payload too
/// soon.
inline bool FourPhaseTarget::still_holds(const tlm::tlm_generic_payload& payload) const {
    if (!requests_.empty() && requests_.back().payload == &payload) return true;
    // From within BEGIN_RESP, it may be about to complete the payload by its return value.
    return !stepping_ && !responses_.empty() && responses_.back().payload == &payload;
}

tlm::tlm_sync_enum FourPhaseTarget::forward(tlm::tlm_generic_payload& payload,
                                            const tlm::tlm_phase& phase,
                                            const sc_core::sc_time& delay) {
    const Tick time = local_time(module_, delay);
    if (phase == tlm::BEGIN_REQ && !still_holds(payload)) {
        if (payload.has_mm()) payload.acquire();
        const auto* id = payload.get_extension<InitiatorId>();
        append(requests_, {&payload, time, id != nullptr ? id->value : 0});
        schedule_step();
        return tlm::TLM_ACCEPTED;
    }
    if (phase == tlm::END_RESP && responding_ && responses_.front().payload == &payload) {
        end_response(time);
        schedule_step();
        return tlm::TLM_COMPLETED;
    }
    if (phase >= tlm::BEGIN_REQ && phase <= tlm::END_RESP) {
        SC_REPORT_ERROR(
            "mbusim/protocol",
            concat(module_.name(), ": ", phase,
                   " came on the forward path out of turn; send BEGIN_REQ with a "
                   "payload that is not in flight, and END_RESP once for each BEGIN_RESP")
                .c_str());
    }
    return tlm::TLM_ACCEPTED;  // an ignorable phase
}

inline Tick FourPhaseTarget::next_request_time() const {
    if (requests_.empty()) return never;
    const Due& next = requests_.front();
    if (responses_.size() + 1 < queue_depth_) return next.time;
    // Each initiator has room for one request, as it would have with blocking calls.
    if (next.initiator != 0 && !owes_response_to(next.initiator)) return next.time;
    // A response keeps its place in the queue until its END_RESP takes effect.
    return responses_.size() < queue_depth_ ? std::max(next.time, channel_free_at_) : never;
}

inline Tick FourPhaseTarget::next_response_time() const {
    if (responses_.empty() || responding_) return never;
    return std::max(responses_.front().time, channel_free_at_);
}

inline void FourPhaseTarget::schedule_step() {
    if (stepping_) return;
    const Tick due = std::min(next_request_time(), next_response_time());
    const Tick now = kernel_time();
    if (due != never) step_due_.notify(delays_(std::max(due, now) - now));
}

void FourPhaseTarget::step() {
    // The initiator may call forward() from within a backward call, so look afresh each time.
    stepping_ = true;
    for (;;) {
        const Tick now = kernel_time();
        if (next_response_time() <= now) {
            begin_response();
        } else if (next_request_time() <= now) {
            accept_request(now);
        } else {
            break;
        }
    }
    stepping_ = false;
    schedule_step();
}

inline void FourPhaseTarget::accept_request(Tick now) {
    Due due = requests_.front();
    tlm::tlm_generic_payload& payload = *due.payload;
    requests_.pop_front();
    due.time = now + serve_(payload);

    tlm::tlm_phase phase = tlm::END_REQ;
    sc_core::sc_time delay;
    if (initiator_->nb_transport_bw(payload, phase, delay) == tlm::TLM_COMPLETED) {
        let_go(payload);
    } else {
        queue_response(due);
    }
}

inline void FourPhaseTarget::begin_response() {
    responding_ = true;
    tlm::tlm_phase phase = tlm::BEGIN_RESP;
    sc_core::sc_time delay;
    const tlm::tlm_sync_enum answer =
        initiator_->nb_transport_bw(*responses_.front().payload, phase, delay);
    const bool ended =
        answer == tlm::TLM_COMPLETED || (answer == tlm::TLM_UPDATED && phase == tlm::END_RESP);
    if (ended && responding_) end_response(local_time(module_, delay));
}

inline void FourPhaseTarget::end_response(Tick time) {
    tlm::tlm_generic_payload& payload = *responses_.front().payload;
    responses_.pop_front();
    responding_ = false;
    channel_free_at_ = time;
    let_go(payload);
}

TargetModule::TargetModule(const sc_core::sc_module_name& name, unsigned queue_depth)
    : sc_module(name), queue_depth_(queue_depth) {
    if (queue_depth == 0) {
        throw InputError(this->name(), "its queue_depth is 0, so it could accept no request",
                         "use 1 or more");
    }
}

TargetModule::~TargetModule() = default;

void TargetModule::blocking(int /*binding*/, Payload& payload, sc_core::sc_time& delay) {
    delay = delay_until(serve(payload, local_time(*this, delay)));
}

tlm::tlm_sync_enum TargetModule::forward(int binding, Payload& payload, tlm::tlm_phase& phase,
                                         sc_core::sc_time& delay) {
    std::unique_ptr<FourPhaseTarget>& target = four_phase_[binding];
    if (!target) {
        const auto latency_of = [this](tlm::tlm_generic_payload& request) {
            const Tick arrival = kernel_time();
            return serve(request, arrival) - arrival;
        };
        target =
            std::make_unique<FourPhaseTarget>(*this, queue_depth_, latency_of, /*may_wait=*/true);
        target->respond_to(*initiator_(binding));
    }
    return target->forward(payload, phase, delay);
}

}  // namespace mbusim
