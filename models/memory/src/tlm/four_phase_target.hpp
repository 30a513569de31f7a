#pragma once

#include <boost/circular_buffer.hpp>
#include <functional>
#include <systemc>
#include <tlm>

#include "ticks.hpp"

namespace mbusim {

/// The target's side of the base protocol. It answers BEGIN_REQ with TLM_ACCEPTED and sends END_REQ
/// and BEGIN_RESP on the backward path, since some initiators ignore what the forward call returns.
/// Responses keep the order of the requests.
class FourPhaseTarget : public sc_core::sc_module {
public:
    /// Carries out a request that is accepted now, and gives its latency.
    using Serve = std::function<Tick(tlm::tlm_generic_payload&)>;

    using SC_CURRENT_USER_MODULE = FourPhaseTarget;
    FourPhaseTarget(const sc_core::sc_module_name& name, unsigned queue_depth, Serve serve);

    void respond_to(tlm::tlm_bw_transport_if<>& initiator) { initiator_ = &initiator; }

    tlm::tlm_sync_enum forward(tlm::tlm_generic_payload& payload, const tlm::tlm_phase& phase,
                               const sc_core::sc_time& delay);

private:
    struct Due {
        tlm::tlm_generic_payload* payload;
        Tick time;
    };
    using Queue = boost::circular_buffer<Due>;

    static void append(Queue& queue, tlm::tlm_generic_payload& payload, Tick time);
    bool still_holds(const tlm::tlm_generic_payload& payload) const;
    void step();
    void accept_request(Tick now);
    void begin_response();
    void end_response(Tick time);
    Tick next_request_time() const;
    Tick next_response_time() const;
    void schedule_step();

    unsigned queue_depth_;
    Serve serve_;
    tlm::tlm_bw_transport_if<>* initiator_ = nullptr;

    Queue requests_;   ///< before END_REQ
    Queue responses_;  ///< after it; the first may be on the channel
    bool responding_ = false;
    Tick channel_free_at_ = 0;  ///< when the last END_RESP takes effect
    bool stepping_ = false;
    sc_core::sc_event step_due_;
    DelayCache delays_;
};

}  // namespace mbusim
