#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <mbusim/command_line/command.hpp>
#include <mbusim/command_line/invocation.hpp>

#include "platform/simulation.hpp"

namespace mbusim::riscv {

commands::Command run_command();
commands::Command campaign_command();

// What the two have in common.

constexpr std::uint64_t default_most_cycles = 1'000'000'000;

inline commands::Operands firmware_operands() {
    return {"FIRMWARE [CONFIG]", 1, 2};
}

std::optional<std::uint64_t> most_cycles_asked(const commands::Invocation& call);

/// CONFIG and every --set.
Settings settings_of(const commands::Invocation& call);

/// The experiment with the platform's defaults, checked against the platform.
Experiment platform_experiment(const Settings& given, std::uint64_t most_cycles);

/// Prints what the user should know of these experiments and their codes, each thing once.
void warn_of(const std::vector<Experiment>& experiments);

Firmware firmware_of(const commands::Invocation& call, const MemoryConfig& memory);

}  // namespace mbusim::riscv
