#pragma once

#include <tlm_utils/simple_initiator_socket.h>

#include <cstdint>
#include <iostream>
#include <systemc>

/// Stands in for a processor that knows nothing of ECC: it stores a word, and later loads it.
struct Cpu : sc_core::sc_module {
    static constexpr std::uint64_t address = 0x40;

    tlm_utils::simple_initiator_socket<Cpu> socket{"socket"};
    bool read_what_it_wrote = false;

    SC_HAS_PROCESS(Cpu);
    explicit Cpu(const sc_core::sc_module_name& name) : sc_module(name) { SC_THREAD(run); }

    void run() {
        constexpr std::uint32_t value = 0xc0ffee42;
        access(tlm::TLM_WRITE_COMMAND, value);
        wait(1, sc_core::SC_US);
        read_what_it_wrote = access(tlm::TLM_READ_COMMAND, 0) == value;
    }

    std::uint32_t access(tlm::tlm_command command, std::uint32_t data) {
        tlm::tlm_generic_payload payload;
        payload.set_command(command);
        payload.set_address(address);
        payload.set_data_ptr(reinterpret_cast<unsigned char*>(&data));
        payload.set_data_length(sizeof data);
        payload.set_streaming_width(sizeof data);
        sc_core::sc_time delay;
        socket->b_transport(payload, delay);
        std::cout << (payload.is_read() ? "read 0x" : "wrote 0x") << std::hex << data << std::dec
                  << " in " << delay << '\n';
        wait(delay);
        return data;
    }
};
