#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include <mbusim/base/integers.hpp>

/// A set of syndromes is an array of 64-bit words, in which bit s stands for syndrome s.
namespace mbusim::search {

using Syndrome = std::uint32_t;

constexpr std::size_t words_for_syndromes(unsigned check_bits) {
    return check_bits <= 6 ? 1 : std::size_t{1} << (check_bits - 6);
}

inline void insert(std::uint64_t* set, Syndrome syndrome) {
    set[syndrome / 64] |= std::uint64_t{1} << (syndrome % 64);
}

/// One word of the set {s XOR offset}, which tests 64 columns against one burst at once.
inline std::uint64_t translated_word(const std::uint64_t* set, std::size_t word, Syndrome offset) {
    constexpr std::array<std::uint64_t, 6> lower_halves{0x5555555555555555, 0x3333333333333333,
                                                        0x0f0f0f0f0f0f0f0f, 0x00ff00ff00ff00ff,
                                                        0x0000ffff0000ffff, 0x00000000ffffffff};
    std::uint64_t bits = set[word ^ (offset / 64)];
#pragma GCC unroll 6
    for (unsigned level = 0; level < 6; ++level) {
        const unsigned shift = offset & (1U << level);
        bits = (bits & lower_halves[level]) << shift | (bits & ~lower_halves[level]) >> shift;
    }
    return bits;
}

/// The members of a set's word that have this many ones.
inline std::uint64_t members_of_weight(std::size_t word, unsigned ones) {
    static constexpr auto by_low_weight = [] {
        std::array<std::uint64_t, 7> masks{};
        for (unsigned low = 0; low < 64; ++low) masks[weight(low)] |= std::uint64_t{1} << low;
        return masks;
    }();
    const unsigned high = weight(word);
    return ones < high || ones > high + 6 ? 0 : by_low_weight[ones - high];
}

}  // namespace mbusim::search
