#pragma once

#include <cstdint>

#include <mbusim/codes/code.hpp>

namespace mbusim {

/// RM(2,5) with Reed's majority decoding. Cell p holds a polynomial of degree 2 at the point whose
/// five variables are the bits of p. The data is its values at the points with at most two ones.
///
/// A monomial is written as the mask of its variables: 0b00101 is x0 x2, and 0 is the constant.
class ReedMuller final : public Code {
public:
    static constexpr unsigned variables = 5;
    static constexpr unsigned order = 2;

    /// The monomials of one degree, which are voted on together: degree 2 first, then 1, then 0.
    static std::vector<unsigned> monomials(unsigned degree);
    /// The cells where a monomial is 1.
    static std::uint32_t cells_of(unsigned monomial);
    /// The disjoint sets of cells whose parities vote on a monomial's coefficient.
    static std::vector<std::uint32_t> voters(unsigned monomial);

    ReedMuller();

    Bits encode(const Bits& data) const override;
    Decoded decode(const Bits& cells) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;
    std::optional<Circuit> circuit() const override;
};

inline std::shared_ptr<ReedMuller> make_reed_muller() {
    return std::make_shared<ReedMuller>();
}

}  // namespace mbusim
