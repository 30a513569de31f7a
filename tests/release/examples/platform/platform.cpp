// A protected memory in place of a plain one, and an upset between a store and a load.

#include <mbusim/memory/protected_memory.hpp>

#include "cpu.hpp"

int sc_main(int /*argc*/, char* /*argv*/[]) {
    Cpu cpu("cpu");

    mbusim::MemoryConfig config;
    config.size_bytes = std::uint64_t{64} * 1024;
    config.code = "clc-a-65-32";
    mbusim::ProtectedMemory<32> sram{"sram", config};
    cpu.socket.bind(sram.socket);

    sram.flip_at(sc_core::sc_time(500, sc_core::SC_NS), Cpu::address, {"D3", "D4", "D11"});
    sram.on_access([](const mbusim::AccessEvent& event) {
        std::cout << "word at " << event.address << ": " << to_string(event.status) << '\n';
    });
    sc_core::sc_start();

    return cpu.read_what_it_wrote && sram.counters().second_passes == 1 ? 0 : 1;
}
