#include <mbusim/codes/verilog_module.hpp>

#include "algebraic.hpp"

namespace mbusim {
namespace verilog {
namespace {

// %1% is m, %2% is t, %3% the bits of all power sums, and %4% the sums that a step takes.
constexpr const char* locator_function = R"(
    // The error locator, by Berlekamp and Massey's algorithm without its division.
    function automatic [(%2%+1)*%1%-1:0] locator_of(input [%3%-1:0] known);
        reg [(%2%+1)*%1%-1:0] earlier, updated;
        reg [%1%-1:0] discrepancy, scale;
        integer step, i, length;
        begin
            locator_of = 1;
            earlier = 1 << %1%;
            scale = 1;
            length = 0;
            for (step = 0; step < 2 * %2%; step = step + %4%) begin
                discrepancy = 0;
                for (i = 0; i <= (step < %2% ? step : %2%); i = i + 1)
                    discrepancy = discrepancy ^
                        times(locator_of[i*%1% +: %1%], known[(step-i)*%1% +: %1%]);
                for (i = 0; i <= %2%; i = i + 1)
                    updated[i*%1% +: %1%] = times(scale, locator_of[i*%1% +: %1%]) ^
                        times(discrepancy, earlier[i*%1% +: %1%]);
                if (discrepancy != 0 && 2 * length <= step) begin
                    earlier = locator_of;
                    scale = discrepancy;
                    length = step + 1 - length;
                end
                earlier = earlier << %4% * %1%;
                locator_of = updated;
            end
        end
    endfunction
)";

class AlgebraicDecoder {
public:
    explicit AlgebraicDecoder(const AlgebraicCode& code)
        : code_(code),
          design_(code.design()),
          field_(code.field()),
          width_(field_.digits()),
          symbol_cells_(design_.symbols() * design_.symbol_bits) {}

    std::string text() {
        write_sums();
        if (design_.corrects() == 0) {
            module_.assign("data", slice("codeword", 0, code_.k()));
            module_.status("1'b0", "|sums");
            return module_.text();
        }
        if (design_.corrects() == 1) {
            locate_one();
        } else {
            locate_several();
        }
        if (design_.parity) {
            module_.comment(
                "The parity cell is wrong too if the rest leave the word odd, and that may be one "
                "too many.");
            module_.wire("odd", "^codeword");
            module_.wire("mended", filled("located && !(%s && odd != %s)", is_full_,
                                          design_.corrects() % 2 == 1 ? "1'b1" : "1'b0"));
        }
        const std::string mended = design_.parity ? "mended" : "located";
        module_.assign(
            "data",
            slice("codeword", 0, code_.k()) + " ^ " +
                gated(code_.k(), design_.corrects() == 1 && !design_.parity ? "1'b1" : mended,
                      slice("errors", 0, code_.k())));
        module_.status(design_.parity ? "|sums || odd" : "|sums", "!" + mended);
        return module_.text();
    }

private:
    unsigned stride() const { return design_.is_binary() ? 2 : 1; }

    /// A linear map of a bus, by what it makes of each power of alpha.
    template <class Image>
    std::string mapped(const std::string& value, const Image& image_of) const {
        const std::vector<Bits> rows = field_.rows_of(width_, image_of);
        return joined(terms(width_, [&](unsigned row) {
            return filled("^(%s & %s)", value, literal(width_, rows[row]));
        }));
    }
    std::string scaled(const std::string& value, unsigned exponent) const {
        return exponent % field_.order() == 0
                   ? value
                   : mapped(value, [&](unsigned bit) { return field_.alpha_to(bit + exponent); });
    }
    /// To the power of 2^`squarings`.
    std::string squared(const std::string& value, unsigned squarings = 1) const {
        return mapped(value, [&](unsigned bit) { return field_.alpha_to(bit << squarings); });
    }

    std::string times(const std::string& one, const std::string& other) {
        Terms statements = terms(2 * width_ - 1, [&](unsigned degree) {
            Terms products;
            for (unsigned low = degree < width_ ? 0 : degree + 1 - width_;
                 low <= std::min(degree, width_ - 1); ++low) {
                products.push_back(all_of({bit("a", low), bit("b", degree - low)}));
            }
            return bit("product", degree) + " = ^" +
                   (products.size() == 1 ? "(" + products[0] + ")" : joined(products));
        });
        const auto rows = field_.rows_of(2 * width_ - 1,
                                         [&](unsigned degree) { return field_.alpha_to(degree); });
        statements.push_back("times = " + joined(parities_of(rows, "product")));
        module_.define({"The product in the field.",
                        width_,
                        "times",
                        input(width_, "a") + ", " + input(width_, "b"),
                        {filled("reg [%s:0] product", 2 * width_ - 2)}},
                       statements);
        return filled("times(%s, %s)", one, other);
    }

    std::string inverse(const std::string& value) {
        Terms factors = terms(width_ - 1, [&](unsigned index) { return squared("x", index + 1); });
        for (std::size_t next = 0; next + 1 < factors.size(); next += 2)
            factors.push_back(times(factors[next], factors[next + 1]));
        module_.define(
            {"1 / x, as x to the power of 2^m - 2.", width_, "inverse", input(width_, "x")},
            {"inverse = " + factors.back()});
        return "inverse(" + value + ")";
    }

    std::string named(const std::string& name, const std::string& value) {
        module_.bus(width_, name, value);
        return name;
    }

    /// Those that are no squares of others.
    Terms sums_of(const std::string& cells) const {
        Terms bits;
        for (unsigned sum = 0; sum < design_.sums; sum += stride()) {
            for (std::string& parity : parities_of(code_.rows_of_sum(sum), cells))
                bits.push_back(std::move(parity));
        }
        return bits;
    }

    void write_sums() {
        module_.comment(
            filled("The symbols as a polynomial, at %s from alpha^%s on, in GF(2^%s) modulo %s.",
                   design_.is_binary() ? "odd powers" : "each power", design_.first_root(), width_,
                   Bits(field_.polynomial()).hex(width_ + 1)));
        module_.bus("sums", sums_of("codeword"));
        for (unsigned sum = 0; sum < design_.sums; ++sum) {
            sums_.push_back(sum % stride() == 0 ? slice("sums", sum / stride() * width_, width_)
                                                : "");
        }
    }

    void locate_one() {
        module_.comment("A lone bad symbol gives sums that grow by its place.");
        module_.bus("roots", terms(design_.symbols(), [&](unsigned symbol) {
                        const unsigned power = design_.power_of(symbol);
                        if (design_.is_binary())
                            return "sums == " + literal(width_, field_.alpha_to(power));
                        return all_of(terms(design_.sums - 1, [&](unsigned sum) {
                            return filled("(%s == %s)", sums_[sum + 1],
                                          scaled(sums_[0], (sum + 1) * power));
                        }));
                    }));
        module_.bus(code_.k(), "errors",
                    design_.is_binary() ? slice("roots", 0, code_.k())
                                        : joined(terms(design_.data_symbols, [&](unsigned symbol) {
                                              return gated(width_, bit("roots", symbol), sums_[0]);
                                          })));
        module_.wire("located", design_.is_binary() ? "|roots || sums == 0" : "|roots");
        is_full_ = "|sums";
    }

    Terms write_locator() {
        const unsigned flips = design_.corrects();
        if (flips == 2 && !design_.is_binary()) {
            module_.comment("The error locator, by Peterson's determinants.");
            const Terms& s = sums_;
            named("minor", times(s[0], s[2]) + " ^ " + squared(s[1]));
            module_.bus(std::size_t{3} * width_, "locator",
                        filled("|minor ? %s : %s",
                               joined({"minor", times(s[1], s[2]) + " ^ " + times(s[0], s[3]),
                                       times(s[1], s[3]) + " ^ " + squared(s[2])}),
                               joined({s[0], s[1], literal(width_, 0)})));
        } else {
            // The last sum of a binary code is a square that no step needs.
            Terms known(sums_.begin(), sums_.begin() + (2 * flips + 1 - stride()));
            for (unsigned sum = 1; sum < known.size(); ++sum) {
                if (known[sum].empty())
                    known[sum] = named(filled("sum%s", sum + 1), squared(known[sum / 2]));
            }
            times("", "");
            module_.verbatim(
                filled(locator_function, width_, flips, known.size() * width_, stride()));
            module_.bus(std::size_t{flips + 1} * width_, "locator",
                        "locator_of(" + joined(known) + ")");
        }
        return slices("locator", flips + 1, width_);
    }

    /// Every `step`th term of a polynomial from `first` on, at the inverse of a symbol's place.
    std::string value_at(const Terms& polynomial, unsigned symbol, unsigned first = 0,
                         unsigned step = 1) const {
        Terms parts;
        for (unsigned i = first; i < polynomial.size(); i += step)
            parts.push_back(scaled(polynomial[i], i * (field_.order() - design_.power_of(symbol))));
        return "(" + xor_of(parts) + ")";
    }

    /// What each symbol is off by, if it is one of the roots.
    Terms write_error_values(const Terms& locator) {
        module_.comment("Forney's formula: the evaluator over the locator's odd terms.");
        Terms evaluator = terms(design_.corrects(), [&](unsigned i) {
            return named(
                filled("evaluator%s", i),
                xor_of(terms(i + 1, [&](unsigned j) { return times(locator[j], sums_[i - j]); })));
        });
        if (design_.corrects() > 2) {
            return terms(design_.symbols(), [&](unsigned symbol) {
                return times(value_at(evaluator, symbol), inverse(value_at(locator, symbol, 1, 2)));
            });
        }
        // With one odd term, one division serves all symbols.
        named("divisor", inverse(locator[1]));
        named("slope", times(evaluator[0], "divisor"));
        named("offset", times(evaluator[1], "divisor"));
        return terms(design_.symbols(), [&](unsigned symbol) {
            return "(" + scaled("slope", design_.power_of(symbol)) + " ^ offset)";
        });
    }

    void locate_several() {
        const Terms locator = write_locator();
        module_.comment("Chien's search, at all places at once.");
        module_.bus(design_.is_binary() ? "errors" : "roots",
                    terms(design_.symbols(),
                          [&](unsigned symbol) { return value_at(locator, symbol) + " == 0"; }));
        if (!design_.is_binary()) {
            const Terms values = write_error_values(locator);
            module_.bus(symbol_cells_, "errors", joined(terms(values.size(), [&](unsigned symbol) {
                            return gated(width_, bit("roots", symbol), values[symbol]);
                        })));
        }
        module_.comment(
            "A root may lie outside the shortened word, and then these errors do not give the "
            "sums.");
        module_.bus("explained", sums_of("errors"));
        module_.wire("located", "explained == sums");
        is_full_ = "|" + locator.back();
    }

    const AlgebraicCode& code_;
    const AlgebraicDesign& design_;
    const GaloisField& field_;
    unsigned width_;
    unsigned symbol_cells_;
    Module module_;
    Terms sums_;           ///< empty for a square of another
    std::string is_full_;  ///< whether as many errors were found as can be corrected
};

}  // namespace
}  // namespace verilog

std::optional<Code::Circuit> AlgebraicCode::circuit() const {
    return Circuit{verilog::AlgebraicDecoder(*this).text()};
}

}  // namespace mbusim
