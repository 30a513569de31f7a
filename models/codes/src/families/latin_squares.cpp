#include "latin_squares.hpp"

#include <array>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/symbol_errors.hpp>

#include "../verilog_functions.hpp"
#include "common/galois_field.hpp"

namespace mbusim {
namespace {

/// One for each prime power of the side. A field of q elements has q - 1 orthogonal squares, and
/// their products are orthogonal too (MacNeish).
std::vector<GaloisField> fields_of(unsigned side) {
    std::vector<GaloisField> fields;
    for (unsigned prime = 2; side > 1; ++prime) {
        unsigned digits = 0;
        for (; side % prime == 0; side /= prime) ++digits;
        if (digits > 0) fields.emplace_back(prime, digits);
    }
    return fields;
}

unsigned symbol_of(const std::vector<GaloisField>& fields, unsigned square, unsigned row,
                   unsigned column) {
    unsigned symbol = 0;
    unsigned place = 1;
    for (const GaloisField& field : fields) {
        symbol +=
            place * field.plus(field.times(field.alpha_to(square), row / place % field.size()),
                               column / place % field.size());
        place *= field.size();
    }
    return symbol;
}

std::vector<Bits> latin_checks(unsigned flips, unsigned data_bits, unsigned side) {
    const std::vector<GaloisField> fields = fields_of(side);
    std::vector<Bits> rows(std::size_t{2} * flips * side);
    for (unsigned bit = 0; bit < data_bits; ++bit) {
        const unsigned row = bit / side;
        const unsigned column = bit % side;
        for (unsigned group = 0; group < 2 * flips; ++group) {
            rows[group * side + (group == 0   ? row
                                 : group == 1 ? column
                                              : symbol_of(fields, group - 2, row, column))]
                .set(bit);
        }
    }
    return rows;
}

Grid latin_grid(unsigned flips, unsigned data_bits, unsigned side) {
    return Grid({row_of({numbered("D", 0, data_bits), numbered("C", 0, 2 * flips * side)})});
}

}  // namespace

std::optional<unsigned> LatinSquareCode::side_for(unsigned flips, unsigned data_bits) {
    for (unsigned side = 2; flips > 0 && data_bits + 2 * flips * side <= Bits::capacity; ++side) {
        if (side * side < data_bits) continue;
        const std::vector<GaloisField> fields = fields_of(side);
        if (std::all_of(fields.begin(), fields.end(),
                        [&](const GaloisField& field) { return field.order() >= 2 * flips - 2; }))
            return side;
    }
    return std::nullopt;
}

LatinSquareCode::LatinSquareCode(unsigned flips, unsigned data_bits, unsigned side)
    : Code({code_name(concat("ols", flips), latin_grid(flips, data_bits, side)),
            "corrects " + SymbolErrors{0, flips}.text(), false, false, flips},
           latin_grid(flips, data_bits, side)),
      flips_(flips),
      rows_(latin_checks(flips, data_bits, side)),
      checks_of_bit_(data_bits),
      checks_of_(rows_, data_bits) {
    for (unsigned check = 0; check < rows_.size(); ++check) {
        for (const unsigned bit : bits_of_check_.emplace_back(rows_[check].positions()))
            checks_of_bit_[bit].push_back(check);
    }
}

Bits LatinSquareCode::encode(const Bits& data) const {
    Bits cells = data;
    cells.set_fields(k(), n() - k(), checks_of_(data));
    return cells;
}

LatinSquareCode::Vote LatinSquareCode::vote(const Bits& cells) const {
    Vote result{checks_of_(cells)};
    std::array<std::uint8_t, Bits::capacity> votes;
    std::fill_n(votes.begin(), k(), 0);
    for (unsigned first = 0; first < n() - k(); first += 64) {
        result.failing.limb(first / 64) ^=
            cells.field(k() + first, std::min(64U, n() - k() - first));
        for (std::uint64_t rest = result.failing.limb(first / 64); rest != 0; rest &= rest - 1) {
            for (const unsigned bit : bits_of_check_[first + lowest_bit(rest)]) {
                if (++votes[bit] == flips_ + 1) result.flips.flip(bit);
            }
        }
    }
    result.still_failing = (result.failing ^ checks_of_(result.flips)).count();
    return result;
}

Decoded LatinSquareCode::decode(const Bits& cells) const {
    const Vote result = vote(cells);
    const Status status = result.still_failing > flips_ ? Status::uncorrectable
                          : result.failing.any()        ? Status::corrected
                                                        : Status::clean;
    return {grid().data_of(cells) ^ result.flips, status};
}

std::vector<DecodeStep> LatinSquareCode::explain(const Bits& cells) const {
    const Vote result = vote(cells);
    Bits checks;
    checks.set_fields(k(), n() - k(), result.failing);
    return {
        {"majority vote",
         {"checks that fail: " + grid().names_of(checks),
          concat("a data bit flips if more than ", flips_, " of its ", 2 * flips_, " checks fail"),
          concat(result.still_failing, " still fail afterwards; more than ", flips_,
                 " would be flagged")},
         result.flips}};
}

std::optional<Code::Circuit> LatinSquareCode::circuit() const {
    using namespace verilog;
    Module module;
    const unsigned checks = n() - k();
    module.comment("Bit j is set if check j fails.");
    module.bus("syndrome", terms(checks, [&](unsigned check) {
                   std::vector<unsigned> cells = bits_of_check_[check];
                   cells.push_back(k() + check);
                   return parity_of("codeword", cells);
               }));
    module.comment("A data bit is wrong if most of its checks say so.");
    module.bus("errors", terms(k(), [&](unsigned bit) {
                   return more_than(module, 2 * flips_, flips_,
                                    selection("syndrome", checks_of_bit_[bit]));
               }));
    module.assign("data", slice("codeword", 0, k()) + " ^ errors");
    module.comment(
        "What still fails should be check cells, and there can be only so many of those.");
    module.bus("left", terms(checks, [&](unsigned check) {
                   return bit("syndrome", check) + " ^ (" +
                          parity_of("errors", bits_of_check_[check]) + ")";
               }));
    module.status("|syndrome", more_than(module, checks, flips_, "left"));
    return Circuit{module.text()};
}

}  // namespace mbusim
