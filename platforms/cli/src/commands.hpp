#pragma once

#include <mbusim/command_line/command.hpp>

namespace mbusim::commands {

// Each is defined in the file or the folder of its name.
Command run_command();
Command lifetime_command();
Command sweep_command();
Command codes_command();
Command explain_command();
Command coverage_command();
Command reproduce_command();
Command search_command();
Command rtl_command();
Command cost_command();
Command registers_command();

}  // namespace mbusim::commands
