#include <cstdlib>

#include "commands/commands.hpp"

// SystemC's library refers to sc_main even when a program has a main of its own.
extern "C" int sc_main(int /*argc*/, char* /*argv*/[]) {
    return 1;
}

int main(int argc, char* argv[]) {
    using namespace mbusim;
    setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", /*overwrite=*/0);
    return commands::run_command_line(
        {"mbusim-riscv",
         "runs RV32 firmware with its data, and its code if you wish, in an ECC-protected SRAM.",
         {riscv::run_command(), riscv::campaign_command()}},
        argc, argv, Catalogue::standard());
}
