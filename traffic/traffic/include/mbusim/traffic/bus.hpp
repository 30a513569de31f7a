#pragma once

#include <tlm_utils/multi_passthrough_target_socket.h>

#include <cstdint>
#include <deque>
#include <systemc>
#include <tlm>
#include <unordered_map>

namespace mbusim {

/// All of Bus that does not depend on the width of its sockets.
class BusBase : public sc_core::sc_module, public tlm::tlm_bw_transport_if<> {
public:
    /// Forwards each master's request without waiting for the END_REQ of another's, so that a full
    /// bank holds up only its own masters. That goes beyond the base protocol; mbusim's targets
    /// allow it.
    void act_as_crossbar() { is_crossbar_ = true; }

    void b_transport(int master, tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
    tlm::tlm_sync_enum nb_transport_fw(int master, tlm::tlm_generic_payload& payload,
                                       tlm::tlm_phase& phase, sc_core::sc_time& delay);
    bool get_direct_mem_ptr(int master, tlm::tlm_generic_payload& payload, tlm::tlm_dmi& dmi);
    unsigned transport_dbg(int master, tlm::tlm_generic_payload& payload);

    tlm::tlm_sync_enum nb_transport_bw(tlm::tlm_generic_payload& payload, tlm::tlm_phase& phase,
                                       sc_core::sc_time& delay) override;
    void invalidate_direct_mem_ptr(sc_dt::uint64 start, sc_dt::uint64 end) override;

protected:
    using SC_CURRENT_USER_MODULE = BusBase;
    explicit BusBase(const sc_core::sc_module_name& name);

    void connect(tlm::tlm_fw_transport_if<>& target) { target_ = &target; }
    void connect(tlm::tlm_bw_transport_if<>& master) { ports_.emplace_back().master = &master; }

private:
    struct Pending {
        tlm::tlm_generic_payload* payload;
        std::uint64_t time;  ///< in units of the time resolution
        bool blocking = false;
    };
    struct Port {
        tlm::tlm_bw_transport_if<>* master = nullptr;
        std::deque<Pending> requests;
        std::deque<Pending> responses;
        sc_core::sc_event granted;
        tlm::tlm_generic_payload* requesting = nullptr;  ///< forwarded, and before its END_REQ
        bool responding = false;  ///< the first of `responses` awaits END_RESP
        std::uint64_t free_for_response = 0;
    };

    virtual void connect_all() = 0;
    /// A loader may come through the bus before the bus's own end_of_elaboration().
    void connect_once();
    void end_of_elaboration() override { connect_once(); }

    void arbitrate();
    void schedule_arbitration();
    void forward_request(Port& port);
    void release_request_channel(std::uint64_t time);
    void end_request(tlm::tlm_generic_payload& payload, std::uint64_t time);
    void take_response(tlm::tlm_generic_payload& payload, std::uint64_t time);
    void send_responses(Port& port) const;
    static void end_response(Port& port, std::uint64_t time);

    tlm::tlm_fw_transport_if<>* target_ = nullptr;
    std::deque<Port> ports_;
    std::unordered_map<tlm::tlm_generic_payload*, Port*> routes_;
    std::size_t next_in_turn_ = 0;
    tlm::tlm_generic_payload* holder_ = nullptr;  ///< of the one channel to the target
    std::uint64_t free_for_request_ = 0;
    bool is_crossbar_ = false;
    sc_core::sc_event arbitration_due_;
};

/// Joins any number of masters, blocking or four-phase, to one target, and adds no delay.
///
/// Requests reach the target in order of time; those that wait together take turns, round-robin. To
/// know who waits, it synchronises a decoupled master before each request.
template <unsigned BusWidth = 32>
class Bus : public BusBase {
public:
    tlm_utils::multi_passthrough_target_socket<BusBase, BusWidth> input{"input"};
    tlm::tlm_initiator_socket<BusWidth> output{"output"};

    explicit Bus(const sc_core::sc_module_name& name) : BusBase(name) {
        input.register_b_transport(this, &BusBase::b_transport);
        input.register_nb_transport_fw(this, &BusBase::nb_transport_fw);
        input.register_get_direct_mem_ptr(this, &BusBase::get_direct_mem_ptr);
        input.register_transport_dbg(this, &BusBase::transport_dbg);
        output.bind(*this);
    }

private:
    void connect_all() override {
        connect(*output.operator->());
        for (unsigned master = 0; master < input.size(); ++master) connect(*input[master]);
    }
};

}  // namespace mbusim
