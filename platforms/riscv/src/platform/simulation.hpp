#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include <mbusim/config/experiment.hpp>
#include <mbusim/memory/counters.hpp>

#include "core/isa.hpp"
#include "core/semihosting.hpp"
#include "image/firmware.hpp"

namespace mbusim::riscv {

/// Of a whole run: what fault-injection studies call masked, DUE, SDC and hang.
enum class Verdict { right, trapped, wrong, hung };
constexpr std::array<const char*, 4> outcome_names{"right", "trapped", "wrong", "hung"};

/// Plain data, so that it can pass from one process to another.
struct RunFigures {
    Verdict outcome = Verdict::hung;  ///< `right` and `wrong` by the exit status alone
    std::optional<std::int32_t> exit_status;
    std::optional<Trap> trap;  ///< the one that ended the run
    std::uint64_t cycles = 0;
    std::uint64_t instructions = 0;
    std::uint64_t fetches = 0;  ///< the reads of the SRAM that were for instructions
    std::uint64_t interrupts = 0;
    std::uint32_t tally = 0;
    MemoryCounters memory;
    std::optional<double> achieved_scrub_period_seconds;
};

struct RunReport {
    RunFigures figures;
    std::string ending;  ///< how the run ended, in words
};

/// Throws InputError, with a configuration key or no place, for what simulate() cannot run.
void check_platform(const MemoryConfig& memory, std::uint64_t most_cycles);

/// Builds the platform and runs the firmware to its end. SystemC elaborates only once, so a
/// process can call this once.
RunReport simulate(const Firmware& firmware, const Experiment& experiment,
                   std::uint64_t most_cycles, const Console& console,
                   const std::function<void(std::uint64_t cycles)>& on_progress = {});

}  // namespace mbusim::riscv
