// A platform that takes its memory from the same TOML file as the mbusim command.

#include <mbusim/base/input_error.hpp>
#include <mbusim/config/settings.hpp>
#include <mbusim/memory/protected_memory.hpp>

#include "cpu.hpp"

int sc_main(int argc, char* argv[]) try {
    Cpu cpu("cpu");
    mbusim::ProtectedMemory<32> sram{
        "sram", mbusim::load_memory_config(argc > 1 ? argv[1] : "memory.toml")};
    cpu.socket.bind(sram.socket);
    sc_core::sc_start();

    const mbusim::MemoryCounters& counters = sram.counters();
    std::cout << sram.plan().code().name() << ": strikes " << counters.strikes
              << ", corrected reads " << counters.outcomes.corrected << '\n';
    return cpu.read_what_it_wrote && counters.outcomes.corrected == 1 ? 0 : 1;
} catch (const mbusim::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
