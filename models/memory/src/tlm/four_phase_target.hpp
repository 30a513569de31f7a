#pragma once

#include <boost/circular_buffer.hpp>
#include <functional>
#include <systemc>
#include <tlm>

#include "payload.hpp"

namespace mbusim {

/// The target's side of the base protocol. It answers BEGIN_REQ with TLM_ACCEPTED and sends END_REQ
/// and BEGIN_RESP on the backward path, since some initiators ignore what the forward call returns.
/// Responses to one InitiatorId keep the order of its requests.
class FourPhaseTarget {
public:
    /// Carries out a request that is accepted now, and gives its latency.
    using Serve = std::function<Tick(tlm::tlm_generic_payload&)>;

    /// `serve` runs in a thread if it `may_wait`, and else in a method, which is quicker.
    FourPhaseTarget(const sc_core::sc_object& module, unsigned queue_depth, Serve serve,
                    bool may_wait);

    void respond_to(tlm::tlm_bw_transport_if<>& initiator) { initiator_ = &initiator; }

    tlm::tlm_sync_enum forward(tlm::tlm_generic_payload& payload, const tlm::tlm_phase& phase,
                               const sc_core::sc_time& delay);

private:
    struct Due {
        tlm::tlm_generic_payload* payload;
        Tick time;
        unsigned initiator;
    };
    using Queue = boost::circular_buffer<Due>;

    static void append(Queue& queue, const Due& due);
    void queue_response(const Due& due);
    bool owes_response_to(unsigned initiator) const;
    bool still_holds(const tlm::tlm_generic_payload& payload) const;
    void step();
    void accept_request(Tick now);
    void begin_response();
    void end_response(Tick time);
    Tick next_request_time() const;
    Tick next_response_time() const;
    void schedule_step();

    const sc_core::sc_object& module_;
    unsigned queue_depth_;
    Serve serve_;
    tlm::tlm_bw_transport_if<>* initiator_ = nullptr;

    Queue requests_;   ///< before END_REQ
    Queue responses_;  ///< after it, in order of time; the first may be on the channel
    bool responding_ = false;
    Tick channel_free_at_ = 0;  ///< when the last END_RESP takes effect
    bool stepping_ = false;
    sc_core::sc_event step_due_;
    DelayCache delays_;
};

}  // namespace mbusim
