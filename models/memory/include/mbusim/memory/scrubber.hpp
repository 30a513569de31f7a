#pragma once

#include <tlm_utils/simple_initiator_socket.h>

#include <memory>
#include <systemc>
#include <tlm>

#include <mbusim/memory/counters.hpp>
#include <mbusim/memory/ecc_controller.hpp>
#include <mbusim/memory/memory_plan.hpp>

namespace mbusim {

/// All of BasicScrubber that does not depend on the width of its socket.
class ScrubberBase : public sc_core::sc_module {
public:
    ~ScrubberBase() override;

    const MemoryCounters::Scrub& counters() const { return counters_; }

protected:
    using SC_CURRENT_USER_MODULE = ScrubberBase;
    ScrubberBase(const sc_core::sc_module_name& name, const MemoryConfig& config);

    void connect(sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>& target) { target_ = &target; }
    /// Takes the steps that are due by then.
    void catch_up(Tick time);

private:
    struct Progress;

    void run();
    void scrub(std::uint64_t word, Tick time);

    sc_core::sc_port_b<tlm::tlm_fw_transport_if<>>* target_ = nullptr;
    std::unique_ptr<Progress> progress_;
    MemoryCounters::Scrub counters_;
};

/// Reads each word through its socket, on ProtectedMemory's schedule. An EccController does the
/// rest by its policy. For any other target, it writes the word back if the EccStatus says
/// `corrected`. A generic error counts as uncorrectable; any other is an SC_REPORT_ERROR.
///
/// It takes every step as a SystemC event, and never ends: give sc_start() a time, or call
/// sc_stop(). With no scrub period, it does nothing.
template <unsigned BusWidth, class Module = ScrubberBase>
class BasicScrubber : public ScrubberBase {
public:
    tlm_utils::simple_initiator_socket<Module, BusWidth> socket{"socket"};

    /// Throws InputError.
    BasicScrubber(const sc_core::sc_module_name& name, const MemoryConfig& config)
        : ScrubberBase(name, config) {
        connect(socket);
    }

    /// Binds the socket too, and keeps the steps in time order with the requests of initiators that
    /// run ahead of the kernel.
    template <unsigned CodecBusWidth>
    BasicScrubber(const sc_core::sc_module_name& name, const MemoryConfig& config,
                  BasicEccController<BusWidth, CodecBusWidth>& controller)
        : BasicScrubber(name, config) {
        socket.bind(controller.socket);
        controller.before_request([this](const sc_core::sc_time& time) { catch_up(time.value()); });
    }
};

class Scrubber : public BasicScrubber<32, Scrubber> {
public:
    using BasicScrubber::BasicScrubber;
};

}  // namespace mbusim
