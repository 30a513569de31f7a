#pragma once

#include <tlm_utils/simple_initiator_socket.h>

#include <cstdint>
#include <systemc>
#include <tlm>
#include <vector>

#include <mbusim/memory/counters.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/status/ecc_status.hpp>

namespace mbusim {

/// A scrubber for a controller of your own, on ProtectedMemory's schedule. It reads each word
/// through its socket, and writes it back if the EccStatus says `corrected`. A generic error counts
/// as uncorrectable; any other is an SC_REPORT_ERROR.
///
/// Unlike the one inside ProtectedMemory, it takes every step as a SystemC event, and never ends:
/// give sc_start() a time, or call sc_stop(). With no scrub period, it does nothing.
class Scrubber : public sc_core::sc_module {
public:
    tlm_utils::simple_initiator_socket<Scrubber> socket{"socket"};

    using SC_CURRENT_USER_MODULE = Scrubber;
    /// Throws InputError.
    Scrubber(const sc_core::sc_module_name& name, const MemoryConfig& config);
    ~Scrubber() override;

    const MemoryCounters::Scrub& counters() const { return counters_; }

private:
    void run();
    void scrub(std::uint64_t word);

    MemoryPlan plan_;
    sc_core::sc_time clock_;
    MemoryCounters::Scrub counters_;
    std::vector<std::uint8_t> word_;
    EccStatus status_;
    tlm::tlm_generic_payload payload_;
};

}  // namespace mbusim
