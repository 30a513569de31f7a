#include <mbusim/cli/cli.hpp>

#include "commands.hpp"

namespace mbusim {

int cli(int argc, const char* const* argv, const Catalogue& catalogue) {
    return cli(argc, argv, catalogue, {});
}

int cli(int argc, const char* const* argv, const Catalogue& catalogue, const Policies& policies) {
    using namespace commands;
    const CommandSet program{
        "mbusim",
        "simulates ECC-protected SRAM under multiple-bit upsets.",
        {run_command(), lifetime_command(), sweep_command(), events_command(), rate_command(),
         codes_command(), explain_command(), coverage_command(), reproduce_command(),
         search_command(), rtl_command(), cost_command(), registers_command()}};
    return run_command_line(program, argc, argv, catalogue, policies);
}

}  // namespace mbusim
