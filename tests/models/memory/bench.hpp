#pragma once

#include <gmock/gmock.h>
#include <tlm_utils/simple_initiator_socket.h>

#include <cstring>
#include <vector>

#include <mbusim/memory/protected_memory.hpp>

#include "harness/simulation.hpp"

namespace mbusim::test {

using Bytes = std::vector<std::uint8_t>;

inline sc_core::sc_time cycles(double count) {
    return {2 * count, sc_core::SC_NS};
}

inline Bytes bytes_of(std::uint32_t value) {
    Bytes data(4);
    std::memcpy(data.data(), &value, 4);
    return data;
}

inline void fill(tlm::tlm_generic_payload& payload, tlm::tlm_command command, std::uint64_t address,
                 Bytes& data) {
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(data.data());
    payload.set_data_length(static_cast<unsigned>(data.size()));
    payload.set_streaming_width(static_cast<unsigned>(data.size()));
}

struct Reply {
    tlm::tlm_response_status response = tlm::TLM_INCOMPLETE_RESPONSE;
    Status status = Status::clean;
    unsigned second_passes = 0;
    double cycles = 0;
    Bytes data;
    bool dmi_hint = false;
    Tick ticks = 0;

    std::uint32_t word() const {
        std::uint32_t value = 0;
        std::memcpy(&value, data.data(), 4);
        return value;
    }
};

/// An initiator for a 500 MHz target, which keeps the DMI grants that are still good.
struct Port : sc_core::sc_module {
    tlm_utils::simple_initiator_socket<Port> socket{"socket"};
    std::vector<tlm::tlm_dmi> grants;
    unsigned invalidations = 0;

    explicit Port(const sc_core::sc_module_name& name = sc_core::sc_gen_unique_name("port"))
        : sc_module(name) {
        socket.register_invalidate_direct_mem_ptr(this, &Port::invalidate);
    }

    using Adjust = std::function<void(tlm::tlm_generic_payload&)>;

    /// Arrives `ahead` cycles from now, and does not wait.
    Reply send(tlm::tlm_command command, std::uint64_t address, Bytes data, double ahead = 0,
               const Adjust& adjust = {}) {
        return send_after(cycles(ahead), command, address, std::move(data), adjust);
    }

    Reply send_after(const sc_core::sc_time& ahead, tlm::tlm_command command, std::uint64_t address,
                     Bytes data, const Adjust& adjust = {}) {
        tlm::tlm_generic_payload payload;
        auto* ecc = new EccStatus;
        payload.set_extension(ecc);
        fill(payload, command, address, data);
        if (adjust) adjust(payload);
        sc_core::sc_time delay = ahead;
        socket->b_transport(payload, delay);
        delay -= ahead;
        return {payload.get_response_status(),
                ecc->status,
                ecc->second_passes,
                delay / cycles(1),
                std::move(data),
                payload.is_dmi_allowed(),
                delay.value()};
    }

    // These wait until the memory is idle again.
    Reply read(std::uint64_t address, std::size_t length = 4) {
        return rest(send(tlm::TLM_READ_COMMAND, address, Bytes(length)));
    }
    Reply write(std::uint64_t address, Bytes data) {
        return rest(send(tlm::TLM_WRITE_COMMAND, address, std::move(data)));
    }
    Reply write_word(std::uint64_t address, std::uint32_t value) {
        return write(address, bytes_of(value));
    }

    /// The bytes that the target transferred.
    Bytes debug(tlm::tlm_command command, std::uint64_t address, Bytes data) {
        tlm::tlm_generic_payload payload;
        fill(payload, command, address, data);
        data.resize(socket->transport_dbg(payload));
        return data;
    }

    bool request_dmi(std::uint64_t address) {
        tlm::tlm_generic_payload payload;
        payload.set_address(address);
        tlm::tlm_dmi dmi;
        if (!socket->get_direct_mem_ptr(payload, dmi)) return false;
        grants.push_back(dmi);
        return true;
    }

    std::uint8_t* pointer_to(std::uint64_t address) {
        for (const tlm::tlm_dmi& dmi : grants) {
            if (address >= dmi.get_start_address() && address <= dmi.get_end_address()) {
                return dmi.get_dmi_ptr() + (address - dmi.get_start_address());
            }
        }
        return nullptr;
    }

private:
    static Reply rest(Reply reply) {
        sc_core::wait(cycles(reply.cycles + 20));
        return reply;
    }

    void invalidate(sc_dt::uint64 start, sc_dt::uint64 end) {
        const auto overlaps = [&](const tlm::tlm_dmi& dmi) {
            return dmi.get_start_address() <= end && dmi.get_end_address() >= start;
        };
        ++invalidations;
        grants.erase(std::remove_if(grants.begin(), grants.end(), overlaps), grants.end());
    }
};

/// 1 KiB of zeros.
inline MemoryConfig small_memory(const char* code) {
    MemoryConfig config;
    config.size_bytes = 1024;
    config.code = code;
    config.initial = InitialContents::zero;
    return config;
}

/// A memory with only its data socket bound.
struct Bench {
    explicit Bench(const MemoryConfig& config)
        : memory(sc_core::sc_gen_unique_name("sram"), config) {
        port.socket.bind(memory.socket);
    }
    ProtectedMemory<32> memory;
    Port port;
};

/// A memory with everything bound.
struct FirmwareBench : Bench {
    explicit FirmwareBench(const MemoryConfig& config) : Bench(config) {
        control.socket.bind(memory.registers);
        memory.irq.bind(irq);
        memory.rst.bind(rst);
    }
    std::uint32_t get(Register name, unsigned word = 0) {
        return control.read(static_cast<std::uint32_t>(name) + 4 * word).word();
    }
    tlm::tlm_response_status set(Register name, std::uint32_t value, unsigned word = 0) {
        return control.write_word(static_cast<std::uint32_t>(name) + 4 * word, value).response;
    }
    Port control;
    sc_core::sc_signal<bool> irq;
    sc_core::sc_signal<bool> rst;
};

}  // namespace mbusim::test
