#pragma once

#include <mbusim/codes/code.hpp>

namespace mbusim {

/// Parity per byte and duplication: a row for each byte and its parity, then those rows again.
class Pbd final : public Code {
public:
    static constexpr unsigned bytes = 2;
    static constexpr unsigned row_length = 9;

    Pbd();

    Bits encode(const Bits& data) const override;
    Decoded decode(const Bits& cells) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;
    std::optional<Circuit> circuit() const override;
};

inline std::shared_ptr<Pbd> make_pbd() {
    return std::make_shared<Pbd>();
}

}  // namespace mbusim
