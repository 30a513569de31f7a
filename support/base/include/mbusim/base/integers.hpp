#pragma once

#include <cstdint>

namespace mbusim {

/// For products of two 64-bit counts.
__extension__ using Uint128 = unsigned __int128;

constexpr std::uint64_t divide_rounding_up(std::uint64_t value, std::uint64_t divisor) {
    return value / divisor + (value % divisor != 0 ? 1 : 0);
}

/// The lowest `width` bits, for a width of 0 to 64.
constexpr std::uint64_t low_mask(unsigned width) {
    return width >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << width) - 1;
}

/// The number of set bits. Spelled out, because without a processor flag the built-in is a call.
constexpr unsigned weight(std::uint64_t bits) {
    bits -= (bits >> 1) & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + ((bits >> 2) & 0x3333333333333333);
    bits = (bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f;
    return static_cast<unsigned>((bits * 0x0101010101010101) >> 56);
}

constexpr bool parity(std::uint64_t bits) {
    return __builtin_parityll(bits) != 0;
}

/// The position of the lowest set bit; there must be one.
constexpr unsigned lowest_bit(std::uint64_t bits) {
    return static_cast<unsigned>(__builtin_ctzll(bits));
}

/// The position of the highest set bit; there must be one.
constexpr unsigned highest_bit(std::uint64_t bits) {
    return 63 - static_cast<unsigned>(__builtin_clzll(bits));
}

constexpr bool is_power_of_two(std::uint64_t value) {
    return value != 0 && (value & (value - 1)) == 0;
}

constexpr unsigned log2_rounding_up(std::uint64_t value) {
    return value <= 1 ? 0 : highest_bit(value - 1) + 1;
}

}  // namespace mbusim
