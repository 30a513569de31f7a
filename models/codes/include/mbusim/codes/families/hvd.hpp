#pragma once

#include <mbusim/codes/families/common/line_parity_code.hpp>

namespace mbusim {

/// The horizontal-vertical-diagonal code on 8x8 data bits. Two cells share one line at most, so a
/// vote of each cell's four lines corrects two flips. For three, the decoder guesses one of them,
/// in eight ways side by side, and lets the vote find the other two.
class Hvd final : public LineParityCode {
public:
    Hvd();

    Decoded decode(const Bits& cells) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;
    std::optional<Circuit> circuit() const override;

private:
    struct Verdict;

    std::uint64_t outvoted(const Syndromes& syndromes) const;
    Syndromes after_flipping(std::uint64_t data_bits, Syndromes syndromes) const;
    const Line* line_to_guess_on(const Syndromes& syndromes) const;
    Verdict verdict_on(const Syndromes& syndromes) const;

    std::vector<XorMap> bits_on_lines_;  ///< for each direction, from its syndrome to data bits
};

inline std::shared_ptr<Hvd> make_hvd() {
    return std::make_shared<Hvd>();
}

}  // namespace mbusim
