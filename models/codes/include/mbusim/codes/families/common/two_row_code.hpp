#pragma once

#include <cstdint>

#include <mbusim/codes/code.hpp>
#include <mbusim/codes/xor_map.hpp>

namespace mbusim {

/// The scheme of OPC and DMC. Each half of the data is a row with its own H cells, over a row V
/// of column parities. H tells which half is wrong, and the syndrome S of V which of its bits.
class TwoRowCode final : public Code {
public:
    /// The integer sum of two fields of a half, which takes `width` + 1 cells.
    struct Sum {
        unsigned first_bit;
        unsigned second_bit;
        unsigned width;
    };
    /// Bits of a half and bits of its H that are decoded together, apart from all others.
    struct Lane {
        std::uint64_t data;
        std::uint64_t h;
    };
    /// H is the sums, then the parities, least significant bit first.
    struct Definition {
        unsigned half_bits = 0;  ///< at most 32
        std::vector<Sum> sums;
        std::vector<std::vector<unsigned>> parities;  ///< the bits of a half that each covers
        std::vector<Lane> lanes;

        unsigned h_bits() const;
    };

    TwoRowCode(const std::string& family, std::string guarantee, Definition definition);

    Bits encode(const Bits& data) const override;
    Decoded decode(const Bits& cells) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;
    std::optional<Circuit> circuit() const override;

    const Definition& definition() const { return definition_; }

private:
    struct Syndromes;

    std::uint64_t h_of(std::uint64_t half) const;
    Syndromes syndromes_of(const Bits& cells) const;

    Definition definition_;
    unsigned h_bits_;
    XorMap parities_;
};

}  // namespace mbusim
