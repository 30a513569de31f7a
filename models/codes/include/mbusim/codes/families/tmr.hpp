#pragma once

#include <mbusim/codes/code.hpp>

namespace mbusim {

/// Triple modular redundancy: a row for each of three copies, and a vote in each column.
class Tmr final : public Code {
public:
    /// For 1 to 64 data bits.
    explicit Tmr(unsigned data_bits);

    Bits encode(const Bits& data) const override;
    Decoded decode(const Bits& cells) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;
    std::optional<Circuit> circuit() const override;
};

inline std::shared_ptr<Tmr> make_tmr(unsigned data_bits) {
    return std::make_shared<Tmr>(data_bits);
}

}  // namespace mbusim
