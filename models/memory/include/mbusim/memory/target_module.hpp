#pragma once

#include <tlm_utils/multi_passthrough_target_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <functional>
#include <map>
#include <memory>
#include <systemc>
#include <tlm>

#include <mbusim/faults/arrivals.hpp>
#include <mbusim/memory/memory_plan.hpp>

namespace mbusim {

template <class Serve>
class FourPhaseTarget;

/// A front end for any target: say how a request is served, and it is served under blocking and
/// four-phase transport alike, by the same protocol rules as in ProtectedMemory.
class TargetModule : public sc_core::sc_module {
public:
    ~TargetModule() override;

protected:
    /// `queue_depth` four-phase requests of each binding may await END_RESP.
    TargetModule(const sc_core::sc_module_name& name, unsigned queue_depth);

    /// Carries out a request, sets its response status, and returns when it is done. Times count
    /// from the start of the simulation, in units of its resolution.
    virtual Tick serve(tlm::tlm_generic_payload& payload, Tick arrival) = 0;
    /// As transport_dbg().
    virtual unsigned serve_debug(tlm::tlm_generic_payload& payload) = 0;

    /// Gives each bank a four-phase queue of its own. Call it in the constructor.
    void set_banks(const Banks& banks, unsigned word_bytes);

    /// Call one of these once, with the module's target socket.
    template <class Module, unsigned BusWidth>
    void attach(tlm_utils::simple_target_socket<Module, BusWidth>& socket) {
        register_with(socket, static_cast<Module*>(this));
        initiator_ = [&socket](int /*binding*/) { return socket.operator->(); };
    }
    template <class Module, unsigned BusWidth>
    void attach(tlm_utils::multi_passthrough_target_socket<Module, BusWidth>& socket) {
        register_with(socket, static_cast<Module*>(this));
        initiator_ = [&socket](int binding) { return socket[binding]; };
    }

private:
    using Payload = tlm::tlm_generic_payload;
    using FourPhase = FourPhaseTarget<std::function<Tick(Payload&, Tick)>>;

    template <class Socket, class Module>
    static void register_with(Socket& socket, Module* module) {
        socket.register_b_transport(module, &TargetModule::blocking);
        socket.register_nb_transport_fw(module, &TargetModule::forward);
        socket.register_transport_dbg(module, &TargetModule::debug);
    }

    // Each kind of socket picks its own overload.
    void blocking(int binding, Payload& payload, sc_core::sc_time& delay);
    void blocking(Payload& payload, sc_core::sc_time& delay) { blocking(0, payload, delay); }
    tlm::tlm_sync_enum forward(int binding, Payload& payload, tlm::tlm_phase& phase,
                               sc_core::sc_time& delay);
    tlm::tlm_sync_enum forward(Payload& payload, tlm::tlm_phase& phase, sc_core::sc_time& delay) {
        return forward(0, payload, phase, delay);
    }
    unsigned debug(int /*binding*/, Payload& payload) { return serve_debug(payload); }
    unsigned debug(Payload& payload) { return serve_debug(payload); }

    unsigned queue_depth_;
    Banks banks_;
    unsigned word_bytes_ = 1;
    std::function<tlm::tlm_bw_transport_if<>*(int binding)> initiator_;
    std::map<int, std::unique_ptr<FourPhase>> four_phase_;  ///< by binding; made on first use
};

}  // namespace mbusim
