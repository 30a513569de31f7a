// Each formula counts what its kind of circuit is made of. The factors are fitted, by least squares
// of the relative error, to synthesised circuits. docs/costs.md gives the error that remains.

#include <algorithm>
#include <cmath>

#include <mbusim/codes/cost.hpp>
#include <mbusim/codes/symbol_errors.hpp>

#include "families/algebraic.hpp"
#include "families/latin_squares.hpp"
#include "family.hpp"

namespace mbusim {
namespace {

struct Size {
    double area_um2 = 0;
    double delay_ns = 0;
    const char* assumption = "";
};

/// The trees that give the check cells, and with one more input each, the syndrome.
struct XorTrees {
    double gates = 0;
    double widest = 1;
};

XorTrees xor_trees_of(const Code& code) {
    std::vector<unsigned> inputs(code.n());
    const Bits of_zero = code.encode(Bits{});
    for (unsigned bit = 0; bit < code.k(); ++bit) {
        for (const unsigned cell : (code.encode(Bits::at({bit})) ^ of_zero).positions())
            ++inputs[cell];
    }
    XorTrees trees;
    for (const unsigned count : inputs) {
        trees.gates += std::max(count, 1U) - 1;
        trees.widest = std::max<double>(trees.widest, count);
    }
    return trees;
}

/// Takes the syndrome, matches it with each pattern's, and flips the data.
Size table_decoder(const Code& code, const XorTrees& trees, double patterns) {
    const double checks = code.n() - code.k();
    return {7.4 * (trees.gates + checks) + 8.3 * patterns + (patterns > 0 ? 12.3 * code.k() : 0),
            0.102 * std::log2(trees.widest + 1) + 0.105 * std::log2(patterns + 1) +
                0.043 * std::log2(checks)};
}

/// A step of multiplications for each error, then a test of each place; symbols need a division
/// too.
Size algebraic_decoder(double cells, double errors, double symbol_bits) {
    const bool binary = symbol_bits == 1;
    const double field = binary ? std::ceil(std::log2(cells + 1)) : symbol_bits;
    const double area = binary ? errors * field * (8.6 * cells + 28 * errors * field)
                               : 17 * cells * std::pow(errors, 3) + 36 * std::pow(field, 3);
    return {area, errors * (0.66 * std::log2(field) + (binary ? 0 : 0.25 * field))};
}

Size majority_decoder(double data_bits, const XorTrees& trees, double flips) {
    return {data_bits * flips * (31 + 11 * flips),
            0.19 * std::log2(trees.widest) + 0.49 * std::log2(2 * flips)};
}

Size decoder_of(const SyndromeCode& code, const XorTrees& trees) {
    // Beyond this, nobody would build the table of a code that algebra can decode.
    constexpr double most_patterns = 5000;
    const unsigned errors = code.description().corrects_any;
    const auto patterns = static_cast<double>(code.correctable().size());
    const bool too_large = errors > 2 || (errors == 2 && patterns > most_patterns);
    if (!too_large && !verilog::is_dected(code)) return table_decoder(code, trees, patterns);
    // Algebra corrects all errors of so many symbols, and nothing else.
    for (unsigned bits = 1; bits <= most_symbol_bits; ++bits) {
        if (SymbolErrors{code.n(), errors, bits}.count() != patterns) continue;
        Size size = algebraic_decoder(code.n(), errors, bits);
        size.assumption = ", of an algebraic decoder";
        return size;
    }
    return table_decoder(code, trees, patterns);
}

Size decoder_of(const Code& code, const XorTrees& trees) {
    if (const auto* table = dynamic_cast<const SyndromeCode*>(&code))
        return decoder_of(*table, trees);
    const unsigned errors = code.description().corrects_any;
    if (dynamic_cast<const LatinSquareCode*>(&code) != nullptr)
        return majority_decoder(code.k(), trees, errors);
    const auto* algebraic = dynamic_cast<const AlgebraicCode*>(&code);
    const unsigned symbol_bits = algebraic != nullptr ? algebraic->design().symbol_bits : 1;
    if (errors >= 2) return algebraic_decoder(code.n(), errors, symbol_bits);
    Size size = table_decoder(code, trees, algebraic != nullptr && errors == 0 ? 0 : code.n());
    // To flag a second symbol, a third sum is held against the error that was found.
    if (symbol_bits > 1 && code.description().flags_any == 2) size.delay_ns += 0.4;
    return size;
}

CircuitCost cost_of(Size size, double milliwatts_per_um2) {
    const auto rounded = [](double value, double parts) {
        return std::round(value * parts) / parts;
    };
    return {rounded(size.area_um2, 1),
            rounded(size.area_um2 * milliwatts_per_um2, 1e6),
            rounded(size.delay_ns, 1e3),
            CostBasis::estimated,
            concat("estimate (gate count)", size.assumption),
            true};
}

}  // namespace

CodecCost estimate_cost(const Code& code) {
    if (code.n() == code.k()) {
        const CircuitCost wires{0, 0, 0, CostBasis::declared, "no circuit"};
        return {wires, wires};
    }
    const XorTrees trees = xor_trees_of(code);
    const Size pass = decoder_of(code, trees);
    const unsigned passes = code.decode(code.encode(Bits{})).passes;
    return {cost_of({6.7 * trees.gates, 0.105 * std::log2(trees.widest)}, 71e-6),
            cost_of({passes * pass.area_um2, passes * pass.delay_ns, pass.assumption}, 87e-6)};
}

}  // namespace mbusim
