#pragma once

#include <array>
#include <cstdint>

#include <mbusim/codes/code.hpp>
#include <mbusim/codes/xor_map.hpp>

namespace mbusim {

/// The Matrix Region Selection Code. Its syndromes choose two of the four data columns, and SCb
/// says which of their cells to flip. A syndrome bit is held at the position of its check cell.
class Mrsc final : public Code {
public:
    /// A check cell, and the data bits whose parity it holds.
    struct Equation {
        unsigned cell;
        std::vector<unsigned> data_bits;
    };
    /// The data columns that take each row's SCb13 and SCb24.
    struct Region {
        unsigned column_13;
        unsigned column_24;
    };

    static constexpr std::uint32_t di_cells = 0x00003030;
    static constexpr std::uint32_t p_cells = 0x30300000;
    static constexpr std::uint32_t cb13_cells = 0x40404040;
    static constexpr std::uint32_t cb24_cells = 0x80808080;
    /// Di1, Di2, P1 and P2 vote for region 1; Di3, Di4, P3 and P4 for region 2. A tie is region 3.
    static constexpr std::uint32_t region_1_votes = 0x10101010;
    static constexpr std::uint32_t region_2_votes = 0x20202020;
    static constexpr std::array<Region, 3> regions{{{0, 1}, {2, 3}, {2, 1}}};

    static std::vector<Equation> equations();

    Mrsc();

    Bits encode(const Bits& data) const override;
    Decoded decode(const Bits& cells) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;
    std::optional<Circuit> circuit() const override;

private:
    XorMap syndrome_;
};

inline std::shared_ptr<Mrsc> make_mrsc() {
    return std::make_shared<Mrsc>();
}

}  // namespace mbusim
