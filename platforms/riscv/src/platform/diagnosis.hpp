#pragma once

#include <optional>
#include <string>

#include "core/isa.hpp"
#include "devices.hpp"
#include "image/memory_map.hpp"

namespace mbusim::riscv {

/// The words, as offsets in the SRAM, that last had an error of each kind.
struct LastErrors {
    std::optional<std::uint64_t> corrected;
    std::optional<std::uint64_t> uncorrectable;
};

/// What explains a trap better than mcause does.
struct Clues {
    Region sram;
    Router::Refusal refusal;  ///< the bus's answer, if the trap came from there
    std::uint32_t stack_pointer = 0;
    std::uint32_t return_address = 0;
    LastErrors last_errors;
};

/// A trap as place, cause and cure.
std::string diagnose(const Trap& trap, const Clues& clues);

}  // namespace mbusim::riscv
