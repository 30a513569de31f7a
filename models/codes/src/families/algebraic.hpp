// BCH and Reed-Solomon codes. Read as a polynomial over GF(2^m), a codeword of either has
// consecutive powers of alpha as roots, so one decoder serves both.
#pragma once

#include <mbusim/codes/linear.hpp>

#include "common/galois_field.hpp"

namespace mbusim {

/// One row: the data symbols, the check symbols, and perhaps an overall parity.
struct AlgebraicDesign {
    /// With the least field that holds the data, if any does.
    static std::optional<AlgebraicDesign> bch(unsigned flips, unsigned data_bits, bool parity);
    static std::optional<AlgebraicDesign> reed_solomon(unsigned symbol_bits, unsigned data_symbols,
                                                       unsigned check_symbols);

    bool is_binary() const { return symbol_bits == 1; }
    unsigned corrects() const { return sums / 2; }
    unsigned symbols() const { return data_symbols + check_symbols; }
    unsigned cells() const { return symbols() * symbol_bits + (parity ? 1 : 0); }
    /// The exponent of alpha at which the first power sum is taken.
    unsigned first_root() const { return is_binary() ? 1 : 0; }
    /// The power of x that a symbol is the coefficient of. The checks have the lowest.
    unsigned power_of(unsigned symbol) const { return (symbol + check_symbols) % symbols(); }

    unsigned field_bits = 0;
    unsigned symbol_bits = 1;
    unsigned data_symbols = 0;
    unsigned check_symbols = 0;
    unsigned sums = 0;  ///< the consecutive roots
    bool parity = false;
};

/// Corrects up to t symbols, and flags whatever lies no nearer than that to a codeword.
class AlgebraicCode final : public Code {
public:
    explicit AlgebraicCode(const AlgebraicDesign& design);

    Bits encode(const Bits& data) const override;
    Decoded decode(const Bits& cells) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;
    std::optional<Circuit> circuit() const override;

    const AlgebraicDesign& design() const { return design_; }
    const GaloisField& field() const { return field_; }
    /// The rows that give one power sum from the cells.
    std::vector<Bits> rows_of_sum(unsigned sum) const;

private:
    struct Solution;

    std::vector<Bits> rows_of_sums() const;
    std::vector<Bits> rows_of_checks() const;
    void find_locator(Solution& solution) const;
    bool find_errors(Solution& solution) const;
    Status solve(const Bits& cells, Solution& solution) const;

    AlgebraicDesign design_;
    GaloisField field_;
    BinaryMatrix sums_of_;  ///< of a binary code, only those at odd powers; then the parity
    BinaryMatrix checks_of_;
    Bits data_mask_;
};

}  // namespace mbusim
