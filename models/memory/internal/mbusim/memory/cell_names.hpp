// How messages, waveforms and logs tell where a strike fell.
#pragma once

#include <array>
#include <charconv>
#include <cstdint>
#include <string>
#include <vector>

#include <mbusim/memory/memory_plan.hpp>

namespace mbusim {

inline std::uint64_t word_address_of(const CellAddress& cell, const MemoryPlan& plan) {
    return cell.codeword / plan.format.codewords_per_word() * plan.format.word_bytes();
}

/// Each as 0xADDRESS:NAME, or as 0xADDRESS/SLOT:NAME if a word has several codewords.
inline std::string names_of(const std::vector<CellAddress>& cells, const MemoryPlan& plan) {
    const unsigned slots = plan.format.codewords_per_word();
    std::string names;
    for (const CellAddress& cell : cells) {
        std::array<char, 16> digits{};
        char* const end = std::to_chars(digits.data(), digits.data() + digits.size(),
                                        word_address_of(cell, plan), 16)
                              .ptr;
        names.append(names.empty() ? "0x" : " 0x").append(digits.data(), end);
        if (slots > 1) names += '/' + std::to_string(cell.codeword % slots);
        names += ':' + plan.code().grid().name_of(cell.cell);
    }
    return names;
}

}  // namespace mbusim
