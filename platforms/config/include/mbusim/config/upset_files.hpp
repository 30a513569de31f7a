#pragma once

#include <string>
#include <vector>

#include <mbusim/memory/memory_plan.hpp>

namespace mbusim {

/// The upsets of a `faults.script` file, a table of cycle, address and cells, in the file's order.
/// Both readers add to `warnings` what they may have misread. Throws InputError, with file and
/// line.
std::vector<ChosenUpset> read_upset_script(const std::string& path, const MemoryPlan& plan,
                                           std::vector<std::string>* warnings = nullptr);

/// How a radiation test maps onto the simulated memory.
struct BeamTest {
    unsigned word_bits = 8;       ///< faults.beam_word_bits: the tested part's width
    double round_seconds = 1e-6;  ///< faults.beam_round: the simulated time a read round
};

/// The upsets of a `faults.beam_log` file: each bit that was read wrong flips that data bit.
/// Throws InputError, with file and line, or with the key of a bad setting.
std::vector<ChosenUpset> read_beam_log(const std::string& path, const MemoryPlan& plan,
                                       const BeamTest& test = {},
                                       std::vector<std::string>* warnings = nullptr);

}  // namespace mbusim
