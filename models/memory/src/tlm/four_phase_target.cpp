#include "four_phase_target.hpp"

#include <mbusim/base/input_error.hpp>

namespace mbusim {
namespace {

void let_go(tlm::tlm_generic_payload& payload) {
    if (payload.has_mm()) payload.release();
}

}  // namespace

FourPhaseTarget::FourPhaseTarget(const sc_core::sc_module_name& name, unsigned queue_depth,
                                 Serve serve)
    : sc_module(name), queue_depth_(queue_depth), serve_(std::move(serve)) {
    SC_METHOD(step);
    sensitive << step_due_;
    dont_initialize();
}

inline void FourPhaseTarget::append(Queue& queue, tlm::tlm_generic_payload& payload, Tick time) {
    if (queue.full()) queue.set_capacity(2 * queue.size() + 1);
    queue.push_back({&payload, time});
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
    const Tick time = local_time(*this, delay);
    if (phase == tlm::BEGIN_REQ && !still_holds(payload)) {
        if (payload.has_mm()) payload.acquire();
        append(requests_, payload, time);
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
            concat(name(), ": ", phase,
                   " came on the forward path out of turn; send BEGIN_REQ with a "
                   "payload that is not in flight, and END_RESP once for each BEGIN_RESP")
                .c_str());
    }
    return tlm::TLM_ACCEPTED;  // an ignorable phase
}

inline Tick FourPhaseTarget::next_request_time() const {
    if (requests_.empty() || responses_.size() >= queue_depth_) return never;
    // A response keeps its place in the queue until its END_RESP takes effect.
    const bool last_place = responses_.size() + 1 == queue_depth_;
    return std::max(requests_.front().time, last_place ? channel_free_at_ : 0);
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
    for (const Tick now = kernel_time();;) {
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
    tlm::tlm_generic_payload& payload = *requests_.front().payload;
    requests_.pop_front();
    const Tick done = now + serve_(payload);

    tlm::tlm_phase phase = tlm::END_REQ;
    sc_core::sc_time delay;
    if (initiator_->nb_transport_bw(payload, phase, delay) == tlm::TLM_COMPLETED) {
        let_go(payload);
    } else {
        append(responses_, payload, done);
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
    if (ended && responding_) end_response(local_time(*this, delay));
}

inline void FourPhaseTarget::end_response(Tick time) {
    tlm::tlm_generic_payload& payload = *responses_.front().payload;
    responses_.pop_front();
    responding_ = false;
    channel_free_at_ = time;
    let_go(payload);
}

}  // namespace mbusim
