// A memory joined by sockets from EccController, EccEncoder, EccDecoder, Sram, FaultInjector and
// Scrubber.

#include <iostream>

#include "joined_memory.hpp"

namespace {

constexpr std::uint32_t pattern = 0xc0ffee42;

/// Writes a word, and reads it before and after the scrubber has passed.
struct Host : sc_core::sc_module {
    tlm_utils::simple_initiator_socket<Host> socket{"socket"};
    unsigned right_reads = 0;

    using SC_CURRENT_USER_MODULE = Host;
    explicit Host(const sc_core::sc_module_name& name) : sc_module(name) { SC_THREAD(run); }

    void run() {
        access(tlm::TLM_WRITE_COMMAND, pattern);
        wait(1, sc_core::SC_US);
        right_reads += access(tlm::TLM_READ_COMMAND, 0) == pattern ? 1 : 0;
        wait(100, sc_core::SC_US);
        right_reads += access(tlm::TLM_READ_COMMAND, 0) == pattern ? 1 : 0;
        sc_core::sc_pause();
    }

    std::uint32_t access(tlm::tlm_command command, std::uint32_t data) {
        tlm::tlm_generic_payload payload;
        auto* ecc = new mbusim::EccStatus;
        payload.set_extension(ecc);  // the payload now owns it
        payload.set_command(command);
        payload.set_address(0x40);
        payload.set_data_ptr(reinterpret_cast<unsigned char*>(&data));
        payload.set_data_length(sizeof data);
        payload.set_streaming_width(sizeof data);
        sc_core::sc_time delay;
        socket->b_transport(payload, delay);
        std::cout << sc_core::sc_time_stamp() << (payload.is_read() ? ": read 0x" : ": wrote 0x")
                  << std::hex << data << std::dec << " in " << delay << ", "
                  << to_string(ecc->status) << '\n';
        return data;
    }
};

}  // namespace

int sc_main(int /*argc*/, char* /*argv*/[]) {
    mbusim::MemoryConfig config;
    config.size_bytes = 1024;
    config.write_back = false;  // so the error is left for the scrubber
    config.scrub_period_seconds = 100e-6;
    config.upsets = {{/*cycle=*/100, /*address=*/0x40, /*cells=*/{3, 4, 16}}};  // D3, D4 and D11

    JoinedMemory<> memory("memory", config);
    Host host("host");
    host.socket.bind(memory.controller.socket);
    sc_core::sc_start();

    const std::uint64_t scrubbed = memory.scrubber.counters().corrected;
    std::cout << "words that the scrubber corrected: " << scrubbed << '\n';
    return host.right_reads == 2 && scrubbed == 1 ? 0 : 1;
}
