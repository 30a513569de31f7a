#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <vector>

#include <mbusim/command_line/command.hpp>
#include <mbusim/command_line/invocation.hpp>
#include <mbusim/command_line/terminal.hpp>
#include <mbusim/config/keys.hpp>
#include <mbusim/testbench/lifetime.hpp>
#include <mbusim/text/quantity.hpp>

#include "platform/simulation.hpp"

namespace mbusim::riscv {

commands::Command run_command();
commands::Command campaign_command();

// What the two have in common.

constexpr std::uint64_t default_most_cycles = 1'000'000'000;

inline commands::Operands firmware_operands() {
    return {"FIRMWARE [CONFIG]", 1, 2};
}

inline std::optional<std::uint64_t> most_cycles_asked(const commands::Invocation& call) {
    return call.count("max-cycles", 1, 1'000'000'000'000'000);
}

/// CONFIG and every --set.
inline Settings settings_of(const commands::Invocation& call) {
    const std::vector<std::string>& operands = call.operands();
    if (std::filesystem::path(operands.front()).extension() == ".toml") {
        throw InputError(operands.front(), "this is a configuration",
                         "name the ELF file first, and then the configuration");
    }
    Settings settings =
        call.settings(operands.size() > 1 ? std::optional(operands[1]) : std::nullopt);
    commands::warn_of_unused_sweep(settings);
    return settings;
}

inline commands::Option rom_base_option() {
    return {"rom-base", "ADDRESS", "where the ROM starts (default: " + hex(usual_rom.base) + ")"};
}

inline commands::Option rom_size_option() {
    return {"rom-size", "SIZE", "its size (default: " + format_bytes(usual_rom.bytes) + ")"};
}

inline MemoryMap memory_map_of(const commands::Invocation& call, const MemoryConfig& memory) {
    const auto given = [&](const std::string& flag, auto parse, std::uint64_t usual) {
        return call.parsed(flag, parse).value_or(usual);
    };
    return {{memory.base_address, memory.size_bytes},
            {given("rom-base", parse_count, usual_rom.base),
             given("rom-size", parse_bytes, usual_rom.bytes)}};
}

/// The experiment with the platform's defaults, checked against the platform.
inline Experiment platform_experiment(const commands::Invocation& call, const Settings& given,
                                      std::uint64_t most_cycles) {
    // With a narrower word than the core's, a small code would pay twice for every access.
    const unsigned word_bits = std::max(32U, given.word_format().word_bits());
    const Settings settings = given.with_default(concat("memory.base_address=", MBUSIM_SRAM_BASE))
                                  .with_default(concat("memory.word_bits=", word_bits));
    Experiment experiment =
        settings.located([&] { return with_scrub_period_found(settings.experiment()); });
    settings.located([&] {
        memory_map_of(call, experiment.memory).check();
        check_platform(experiment.memory, most_cycles);
    });
    return experiment;
}

/// Prints what the user should know of these experiments and their codes, each thing once.
inline void warn_of(const std::vector<Experiment>& experiments) {
    std::set<std::string> said;
    const auto warn_once = [&](const std::string& warning) {
        if (said.insert(warning).second) commands::warn(warning);
    };
    for (const Experiment& experiment : experiments) {
        const CodePtr code = experiment.memory.code.resolve();
        for (const std::string& warning : experiment.warnings) warn_once(warning);
        for (const std::string& caveat : code->caveats()) warn_once(caveat);
        if (const auto estimated = estimated_cycles_warning(experiment.memory))
            warn_once(*estimated);
        if (code->description().model_only) {
            warn_once(code->name() + " is a model with no circuit: its results are an upper bound");
        }
    }
}

inline Firmware firmware_of(const commands::Invocation& call, const MemoryConfig& memory) {
    return load_firmware(call.operands().front(), memory_map_of(call, memory));
}

}  // namespace mbusim::riscv
