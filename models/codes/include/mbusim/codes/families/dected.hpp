#pragma once

#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim {

/// A shortened BCH code that corrects two errors. Read as a polynomial, a codeword has the roots
/// alpha and alpha^3. In every polynomial here, bit i is the coefficient of x^i.
struct Bch {
    unsigned field_bits;             ///< m, of GF(2^m)
    std::uint64_t field_polynomial;  ///< alpha is its root
    std::uint64_t generator;
    std::vector<unsigned> powers;  ///< for each cell but the last, P: the power of x that it holds
};

/// The BCH code within `dected-n-k`. Throws InputError for more than 113 data bits.
Bch dected_bch(unsigned data_bits);

/// `dected-n-k`: that code with an overall parity.
std::shared_ptr<SyndromeCode> make_dected(unsigned data_bits);

}  // namespace mbusim
