#pragma once

#include <mbusim_map.h>
#include <tlm_utils/multi_passthrough_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <functional>
#include <optional>
#include <systemc>
#include <tlm>
#include <utility>
#include <vector>

#include <mbusim/memory/protected_memory.hpp>

#include "clint.hpp"
#include "core/core.hpp"
#include "simulation.hpp"

namespace mbusim::riscv {

/// Passes each transaction to the target at its address, in no time.
class Router : public sc_core::sc_module {
public:
    struct Refusal {
        unsigned bytes = 0;
        tlm::tlm_response_status response = tlm::TLM_OK_RESPONSE;
    };

    tlm_utils::simple_target_socket<Router> socket{"socket"};

    explicit Router(const sc_core::sc_module_name& name) : sc_module(name) {
        socket.register_b_transport(this, &Router::b_transport);
    }

    /// The target sees addresses from 0.
    template <class TargetSocket>
    void map(const Region& region, TargetSocket& target) {
        regions_.push_back(region);
        targets_.bind(target);
    }

    /// The last transaction that failed, which mcause alone does not explain.
    const Refusal& last_refusal() const { return last_refusal_; }

private:
    void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
        const std::uint64_t address = payload.get_address();
        std::size_t target = 0;
        while (target < regions_.size() && !regions_[target].holds(address)) ++target;
        if (target == regions_.size()) {
            payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
        } else {
            payload.set_address(address - regions_[target].base);
            targets_[static_cast<int>(target)]->b_transport(payload, delay);
        }
        if (payload.is_response_error()) {
            last_refusal_ = {payload.get_data_length(), payload.get_response_status()};
        }
    }

    tlm_utils::multi_passthrough_initiator_socket<Router> targets_{"targets"};
    std::vector<Region> regions_;
    Refusal last_refusal_;
};

/// The firmware's way out: the console, the exit registers and the tally. An access takes a cycle.
class HostDevice : public sc_core::sc_module {
public:
    tlm_utils::simple_target_socket<HostDevice> socket{"socket"};

    HostDevice(const sc_core::sc_module_name& name, const sc_core::sc_time& clock_period,
               Console console, std::function<void()> halt)
        : sc_module(name),
          clock_period_(clock_period),
          console_(std::move(console)),
          halt_(std::move(halt)) {
        socket.register_b_transport(this, &HostDevice::b_transport);
    }

    /// Nothing unless the firmware has written EXIT.
    std::optional<std::int32_t> exit_status() const { return exit_status_; }
    std::uint32_t tally() const { return tally_; }

private:
    void b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
        payload.set_response_status(serve(payload));
        if (payload.is_response_ok()) delay += clock_period_;
    }

    tlm::tlm_response_status serve(const tlm::tlm_generic_payload& payload) {
        const std::uint64_t offset = payload.get_address();
        unsigned char* const data = payload.get_data_ptr();
        const bool console = offset == MBUSIM_HOST_OUTPUT || offset == MBUSIM_HOST_LOG;
        if (!console && payload.get_data_length() != 4) return tlm::TLM_BURST_ERROR_RESPONSE;
        if (payload.is_read()) {
            if (offset != MBUSIM_HOST_TALLY) return tlm::TLM_COMMAND_ERROR_RESPONSE;
            std::memcpy(data, &tally_, sizeof tally_);
            return tlm::TLM_OK_RESPONSE;
        }
        switch (offset) {
            case MBUSIM_HOST_OUTPUT: console_.output(static_cast<char>(*data)); break;
            case MBUSIM_HOST_LOG: console_.log(static_cast<char>(*data)); break;
            case MBUSIM_HOST_TALLY: std::memcpy(&tally_, data, sizeof tally_); break;
            case MBUSIM_HOST_EXIT:
                std::memcpy(&exit_status_.emplace(), data, sizeof(std::int32_t));
                [[fallthrough]];
            case MBUSIM_HOST_GIVE_UP: halt_(); break;
            default: return tlm::TLM_ADDRESS_ERROR_RESPONSE;
        }
        return tlm::TLM_OK_RESPONSE;
    }

    sc_core::sc_time clock_period_;
    Console console_;
    std::function<void()> halt_;
    std::optional<std::int32_t> exit_status_;
    std::uint32_t tally_ = 0;
};

inline Core::Timing timing_of(const ProtectedMemoryBase& sram, const MasterConfig& master,
                              std::uint64_t most_cycles) {
    // A longer quantum gains no speed, and would hold back the progress line.
    constexpr double longest_quantum_cycles = 1e6;
    const double quantum_cycles = master.quantum_seconds / sram.plan().clock_period_seconds();
    return {sram.clock_period(),
            static_cast<std::uint64_t>(std::min(quantum_cycles, longest_quantum_cycles)),
            most_cycles};
}

/// The core, with the SRAM, its registers, the CLINT and the host device on its bus.
struct Platform {
    Platform(const Firmware& firmware, const Experiment& experiment, std::uint64_t most_cycles,
             const Console& console)
        : map(firmware.map),
          sram("sram", experiment.memory),
          core("core", firmware, timing_of(sram, experiment.masters.front().issue, most_cycles),
               console),
          clint("clint", sram.clock_period(),
                [this](std::uint64_t offset) { core.set_mtime_offset(offset); }),
          host("host", sram.clock_period(), console, [this] { core.halt(); }) {
        core.socket.bind(router.socket);
        router.map(map.sram, sram.socket);
        router.map(ecc_region, sram.registers);
        router.map(host_region, host.socket);
        router.map(clint_region, clint.socket);
        core.irq.bind(irq);
        sram.irq.bind(irq[0]);
        clint.software_irq.bind(irq[1]);
        clint.timer_irq.bind(irq[2]);
        sram.on_access([this](const AccessEvent& access) {
            if (access.status == Status::corrected) last_corrected = access.address;
            if (access.status == Status::uncorrectable) last_uncorrectable = access.address;
        });
        for (const Firmware::Data& data : firmware.sram) sram.load(data.offset, data.bytes);
    }

    MemoryMap map;
    // The words, as offsets in the SRAM, that last had an error of each kind.
    std::optional<std::uint64_t> last_corrected;
    std::optional<std::uint64_t> last_uncorrectable;

    ProtectedMemory<32> sram;
    Core core;
    Clint clint;
    HostDevice host;
    Router router{"router"};
    sc_core::sc_vector<sc_core::sc_signal<bool>> irq{"irq", interrupt_causes.size()};
};

/// How the run ended: for a failure, its place, cause and cure.
std::string diagnose(const Platform& platform, const RunFigures& figures);

}  // namespace mbusim::riscv
