#include "algebraic.hpp"

#include <boost/container/small_vector.hpp>
#include <set>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/symbol_errors.hpp>

namespace mbusim {
namespace {

using Element = GaloisField::Element;
using Polynomial = boost::container::small_vector<Element, 16>;

/// The exponents of the generator's roots. A binary polynomial has the square of each root too.
std::set<unsigned> roots_of(const AlgebraicDesign& design) {
    const auto order = static_cast<unsigned>(low_mask(design.field_bits));
    std::set<unsigned> roots;
    for (unsigned sum = 0; sum < design.sums; ++sum) {
        for (unsigned root = (design.first_root() + sum) % order;
             roots.insert(root).second && design.is_binary();) {
            root = 2 * root % order;
        }
    }
    return roots;
}

Grid grid_of(const AlgebraicDesign& design) {
    const unsigned bits = design.symbol_bits;
    return Grid({row_of({numbered("D", 0, design.data_symbols * bits),
                         numbered("C", 0, design.check_symbols * bits),
                         design.parity ? Grid::Row{"P"} : Grid::Row{}})});
}

Code::Description description_of(const AlgebraicDesign& design) {
    const unsigned corrected = design.corrects();
    const unsigned flagged = corrected + (design.parity || design.sums % 2 == 1 ? 1 : 0);
    const auto errors = [&](unsigned count) {
        return SymbolErrors{design.cells(), count, design.symbol_bits}.text();
    };
    std::string guarantee =
        corrected > 0 ? "corrects " + errors(corrected) : "flags " + errors(flagged);
    if (corrected > 0 && flagged > corrected) guarantee += concat(", flags any ", flagged);
    const std::string family =
        design.is_binary() ? concat("bch", corrected) : concat("rs", design.symbol_bits);
    return {code_name(family, grid_of(design)), guarantee, false, false, corrected, flagged};
}

}  // namespace

std::optional<AlgebraicDesign> AlgebraicDesign::bch(unsigned flips, unsigned data_bits,
                                                    bool parity) {
    for (unsigned field_bits = 2; flips > 0 && low_mask(field_bits) / 2 < Bits::capacity;
         ++field_bits) {
        if (flips * field_bits > Bits::capacity) break;  // the sums must fit one word
        AlgebraicDesign design{field_bits, 1, data_bits, 0, 2 * flips, parity};
        design.check_symbols = static_cast<unsigned>(roots_of(design).size());
        if (design.symbols() <= low_mask(field_bits)) return design;
    }
    return std::nullopt;
}

std::optional<AlgebraicDesign> AlgebraicDesign::reed_solomon(unsigned symbol_bits,
                                                             unsigned data_symbols,
                                                             unsigned check_symbols) {
    if (symbol_bits < 2 || symbol_bits > most_symbol_bits ||
        data_symbols + check_symbols > low_mask(symbol_bits))
        return std::nullopt;
    return AlgebraicDesign{symbol_bits, symbol_bits, data_symbols, check_symbols, check_symbols};
}

struct AlgebraicCode::Solution {
    Polynomial sums;
    Polynomial locator;  ///< its roots are the inverses of the bad symbols' places
    Bits errors;
};

AlgebraicCode::AlgebraicCode(const AlgebraicDesign& design)
    : Code(description_of(design), grid_of(design)),
      design_(design),
      field_(2, design.field_bits),
      sums_of_(rows_of_sums(), n()),
      checks_of_(rows_of_checks(), k()),
      data_mask_(Bits::at(grid().data_cells())) {}

std::vector<Bits> AlgebraicCode::rows_of_sum(unsigned sum) const {
    const unsigned bits = design_.symbol_bits;
    return field_.rows_of(std::size_t{design_.symbols()} * bits, [&](unsigned cell) {
        return field_.alpha_to(cell % bits +
                               (design_.first_root() + sum) * design_.power_of(cell / bits));
    });
}

std::vector<Bits> AlgebraicCode::rows_of_sums() const {
    std::vector<Bits> rows;
    for (unsigned sum = 0; sum < design_.sums; sum += design_.is_binary() ? 2 : 1) {
        const std::vector<Bits> more = rows_of_sum(sum);
        rows.insert(rows.end(), more.begin(), more.end());
    }
    return rows;
}

/// The checks are the remainder of the data's polynomial after division by the generator.
std::vector<Bits> AlgebraicCode::rows_of_checks() const {
    Polynomial generator{1};
    for (const unsigned root : roots_of(design_)) {
        generator.insert(generator.begin(), 0);
        for (std::size_t i = 0; i + 1 < generator.size(); ++i)
            generator[i] ^= field_.times(generator[i + 1], field_.alpha_to(root));
    }
    generator.pop_back();

    const unsigned bits = design_.symbol_bits;
    std::vector<Bits> rows(n() - k());
    Polynomial remainder = generator;
    for (unsigned bit = 0; bit < k(); ++bit) {
        bool odd = true;
        for (unsigned check = 0; check < design_.check_symbols * bits; ++check) {
            const bool adds =
                ((field_.times(remainder[check / bits], 1U << (bit % bits)) >> (check % bits)) &
                 1) != 0;
            rows[check].set(bit, adds);
            odd ^= adds;
        }
        if (design_.parity) rows.back().set(bit, odd);
        if ((bit + 1) % bits != 0) continue;
        const Element carry = remainder.back();
        remainder.pop_back();
        remainder.insert(remainder.begin(), 0);
        for (std::size_t i = 0; i < remainder.size(); ++i)
            remainder[i] ^= field_.times(carry, generator[i]);
    }
    return rows;
}

Bits AlgebraicCode::encode(const Bits& data) const {
    Bits cells = data;
    cells.set_fields(k(), n() - k(), checks_of_(data));
    return cells;
}

/// Berlekamp and Massey's algorithm: the shortest recurrence that the power sums obey.
void AlgebraicCode::find_locator(Solution& solution) const {
    const Polynomial& sums = solution.sums;
    Polynomial& locator = solution.locator;
    // Nearly always one symbol is bad, and then each sum is the one before times its place.
    const auto follows_first = [&](Element ratio) {
        return std::adjacent_find(sums.begin(), sums.end(), [&](Element sum, Element next) {
                   return field_.times(sum, ratio) != next;
               }) == sums.end();
    };
    if (const Element ratio = sums.size() > 1 && sums[0] != 0 ? field_.over(sums[1], sums[0]) : 0;
        ratio != 0 && follows_first(ratio)) {
        locator = {1, ratio};
        return;
    }
    locator = {1};
    Polynomial earlier{1};
    Element earlier_discrepancy = 1;
    for (std::size_t step = 0, shift = 1; step < sums.size(); ++step, ++shift) {
        Element discrepancy = 0;
        for (std::size_t i = 0; i < locator.size(); ++i)
            discrepancy ^= field_.times(locator[i], sums[step - i]);
        if (discrepancy == 0) continue;
        Polynomial before = locator;
        const Element factor = field_.over(discrepancy, earlier_discrepancy);
        locator.resize(std::max(locator.size(), earlier.size() + shift));
        for (std::size_t i = 0; i < earlier.size(); ++i)
            locator[i + shift] ^= field_.times(factor, earlier[i]);
        if (locator.size() == before.size()) continue;
        earlier = std::move(before);
        earlier_discrepancy = discrepancy;
        shift = 0;
    }
}

/// Chien's search and Forney's formula. False unless every root belongs to a symbol of the word.
bool AlgebraicCode::find_errors(Solution& solution) const {
    const Polynomial& locator = solution.locator;
    const std::size_t count = locator.size() - 1;
    if (count > design_.corrects() || locator.back() == 0) return false;
    const unsigned bits = design_.symbol_bits;
    const auto add = [&](unsigned power, Element value) {
        const unsigned symbol = power < design_.check_symbols ? power + design_.data_symbols
                                                              : power - design_.check_symbols;
        solution.errors.set_field(symbol * bits, bits, design_.is_binary() ? 1 : value);
    };
    if (count == 1) {
        const unsigned power = field_.logarithm(locator[1]);
        if (power < design_.symbols()) add(power, solution.sums[0]);
        return power < design_.symbols();
    }

    Polynomial evaluator(count);
    for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t j = 0; j <= i; ++j)
            evaluator[i] ^= field_.times(locator[j], solution.sums[i - j]);
    }
    std::size_t found = 0;
    for (unsigned power = 0; power < design_.symbols() && found < count; ++power) {
        const Element inverse = field_.alpha_to(field_.order() - power);
        const auto value_of = [&](const Polynomial& polynomial, bool odd_terms = false) {
            Element value = 0;
            for (std::size_t i = polynomial.size(); i-- > 0;)
                value =
                    field_.times(value, inverse) ^ (odd_terms && i % 2 == 0 ? 0 : polynomial[i]);
            return value;
        };
        if (value_of(locator) != 0) continue;
        const Element slope = value_of(locator, true);
        if (slope == 0) return false;
        add(power, field_.over(value_of(evaluator), slope));
        ++found;
    }
    return found == count;
}

Status AlgebraicCode::solve(const Bits& cells, Solution& solution) const {
    const Bits packed = sums_of_(cells);
    Element any = 0;
    for (unsigned sum = 0, taken = 0; sum < design_.sums; ++sum) {
        const bool is_square = design_.is_binary() && sum % 2 == 1;
        const Element value =
            is_square
                ? field_.times(solution.sums[sum / 2], solution.sums[sum / 2])
                : static_cast<Element>(packed.field(taken++ * field_.digits(), field_.digits()));
        solution.sums.push_back(value);
        any |= value;
    }
    if (any != 0) {
        find_locator(solution);
        if (!find_errors(solution)) return Status::uncorrectable;
    }
    if (design_.parity && (cells ^ solution.errors).count() % 2 == 1) {
        if (solution.errors.count() == design_.corrects()) return Status::uncorrectable;
        solution.errors.flip(n() - 1);
        return Status::corrected;
    }
    return any != 0 ? Status::corrected : Status::clean;
}

Decoded AlgebraicCode::decode(const Bits& cells) const {
    Solution solution;
    const Status status = solve(cells, solution);
    return {(status == Status::corrected ? cells ^ solution.errors : cells) & data_mask_, status};
}

std::vector<DecodeStep> AlgebraicCode::explain(const Bits& cells) const {
    Solution solution;
    const Status status = solve(cells, solution);
    const auto listed = [&](const Polynomial& elements) {
        std::string text;
        for (const Element element : elements) text += ' ' + Bits(element).hex(field_.digits());
        return text;
    };
    DecodeStep sums{"power sums",
                    {concat("in GF(2^", field_.digits(), ") modulo ",
                            Bits(field_.polynomial()).hex(field_.digits() + 1), ", from alpha^",
                            design_.first_root(), " on:", listed(solution.sums))}};
    if (design_.parity)
        sums.notes.emplace_back(cells.count() % 2 == 1 ? "the overall parity fails"
                                                       : "the overall parity holds");
    if (status == Status::clean) return {sums};

    DecodeStep search{"error locator"};
    if (!solution.locator.empty())
        search.notes.push_back("its coefficients, lowest first:" + listed(solution.locator));
    const char* unit = design_.is_binary() ? "cells" : "symbols";
    if (status == Status::corrected) {
        search.flipped = solution.errors;
        search.notes.push_back(solution.locator.empty()
                                   ? "only the parity cell is wrong"
                                   : concat("each of its roots names one of the word's ", unit));
    } else {
        search.notes.push_back(concat("no codeword lies within ", design_.corrects(), ' ', unit));
    }
    return {sums, search};
}

}  // namespace mbusim
