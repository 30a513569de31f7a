#pragma once

#include <mbusim/codes/linear.hpp>

namespace mbusim {

/// Hsiao, Bossen and Chien's orthogonal Latin square code. The data fills a square row by row. Its
/// rows, its columns and the symbols of 2t - 2 Latin squares give 2t groups of parities, so each
/// data bit has 2t checks, of which no other has more than one.
class LatinSquareCode final : public Code {
public:
    /// The least that holds the data and has enough squares, if there is one.
    static std::optional<unsigned> side_for(unsigned flips, unsigned data_bits);

    /// There must be such a side.
    LatinSquareCode(unsigned flips, unsigned data_bits, unsigned side);

    Bits encode(const Bits& data) const override;
    Decoded decode(const Bits& cells) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;
    std::optional<Circuit> circuit() const override;

private:
    struct Vote {
        Bits failing;
        Bits flips;
        unsigned still_failing = 0;
    };

    Vote vote(const Bits& cells) const;

    unsigned flips_;
    std::vector<Bits> rows_;  ///< the data bits of each check
    std::vector<std::vector<unsigned>> checks_of_bit_;
    std::vector<std::vector<unsigned>> bits_of_check_;
    BinaryMatrix checks_of_;
};

}  // namespace mbusim
