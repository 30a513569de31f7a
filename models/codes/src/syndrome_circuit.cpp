#include <algorithm>

#include <mbusim/codes/families/dected.hpp>
#include <mbusim/codes/syndrome_code.hpp>
#include <mbusim/codes/verilog_module.hpp>

#include "families/common/galois_field.hpp"
#include "family.hpp"

namespace mbusim {
namespace verilog {
namespace {

std::string table_decoder_of(const SyndromeCode& code) {
    Module module;
    const Grid& grid = code.grid();
    const std::vector<Bits>& rows = code.parity_checks();
    const auto& [inverted, flags_only_even] = code.wiring();
    const std::string word = inverted.any() ? "upright" : "codeword";
    if (inverted.any()) {
        module.comment("Some cells are stored inverted.");
        module.bus(code.n(), word, "codeword ^ " + literal(code.n(), inverted));
    }
    const std::string stored_data = selection(word, grid.data_cells());
    if (!rows.empty()) {
        module.comment("Bit j is set if row j of the parity-check matrix fails.");
        module.bus("syndrome", parities_of(rows, word));
    }
    if (code.correctable().empty()) {
        module.comment("Nothing is corrected.");
        module.assign("data", stored_data);
        const bool odd_passes = flags_only_even && !rows.empty();
        module.assign("corrected", odd_passes ? "^syndrome" : "1'b0");
        module.assign("uncorrectable", rows.empty() ? "1'b0"
                                       : odd_passes ? "|syndrome && !corrected"
                                                    : "|syndrome");
        return module.text();
    }

    module.comment("The patterns that are corrected.");
    std::vector<Terms> patterns_of_cell(code.n());
    for (std::size_t index = 0; index < code.correctable().size(); ++index) {
        const Bits cells = Bits::at(code.correctable()[index]);
        const std::string pattern = filled("pattern%s", index);
        module.wire(pattern, "syndrome == " + literal(code.n() - code.k(), code.syndrome(cells)),
                    grid.names_of(cells));
        for (const unsigned cell : cells.positions()) patterns_of_cell[cell].push_back(pattern);
    }
    module.comment("The cells that they flip.");
    module.bus("errors",
               terms(code.n(), [&](unsigned cell) { return any_of(patterns_of_cell[cell]); }),
               terms(code.n(), [&](unsigned cell) { return grid.name_of(cell); }));

    module.comment(
        flags_only_even
            ? "Any other syndrome leaves the data as it is. One of odd weight is not flagged."
            : "Any other syndrome but zero leaves the data as it is, and is flagged.");
    module.assign("data", stored_data + " ^ " + selection("errors", grid.data_cells()));
    const bool all_odd = std::all_of(
        code.correctable().begin(), code.correctable().end(),
        [&](const auto& cells) { return code.syndrome(Bits::at(cells)).count() % 2 == 1; });
    if (flags_only_even && all_odd) {
        module.wire("unused_errors", "|" + selection("errors", grid.check_cells()));
        module.assign("corrected", "^syndrome");
    } else {
        module.assign("corrected", flags_only_even ? "^syndrome || |errors" : "|errors");
    }
    module.assign("uncorrectable", "|syndrome && !corrected");
    return module.text();
}

void write_power_sum(Module& module, const Bch& bch, const GaloisField& field, unsigned exponent) {
    const auto rows = field.rows_of(bch.powers.size(), [&](unsigned cell) {
        return field.alpha_to(exponent * bch.powers[cell]);
    });
    module.bus(filled("s%s", exponent), parities_of(rows));
}

/// S1^3 is S1 times S1^2, and squaring is linear: a sum over single bits and pairs of bits.
void write_cube(Module& module, const GaloisField& field) {
    std::vector<Terms> sums(field.digits());
    for (unsigned high = 0; high < field.digits(); ++high) {
        for (unsigned low = 0; low <= high; ++low) {
            const std::uint64_t added =
                field.alpha_to(2 * high + low) ^ (low == high ? 0 : field.alpha_to(high + 2 * low));
            for (const unsigned row : Bits(added).positions()) {
                sums[row].push_back(low == high ? bit("s1", low)
                                                : all_of({bit("s1", high), bit("s1", low)}));
            }
        }
    }
    module.bus("s1_cubed",
               terms(sums.size(), [&](unsigned row) { return "^" + joined(sums[row]); }));
}

/// Whether X = alpha^power is a root of the error locator.
std::string root_test(const GaloisField& field, unsigned power) {
    const auto rows = field.rows_of(field.digits(), [&](unsigned index) {
        return field.alpha_to(index + 2 * power) ^ field.alpha_to(2 * index + power);
    });
    return "constant_term == " + joined(terms(rows.size(), [&](unsigned row) {
               return filled("^(s1 & %s)", literal(field.digits(), rows[row]));
           }));
}

std::string bch_decoder_of(const SyndromeCode& code) {
    Module module;
    const Bch bch = dected_bch(code.k());
    const GaloisField field(2, bch.field_bits,
                            static_cast<GaloisField::Element>(bch.field_polynomial));
    module.comment(
        filled("The cells but P as a polynomial, at alpha and at alpha^3 in GF(2^%s) modulo %s.",
               bch.field_bits, Bits(bch.field_polynomial).hex(bch.field_bits + 1)));
    write_power_sum(module, bch, field, 1);
    write_power_sum(module, bch, field, 3);
    module.wire("odd", "^codeword");

    module.comment("The error locator is S1 X^2 + S1^2 X + (S1^3 + S3).");
    write_cube(module, field);
    module.bus(field.digits(), "constant_term", "s1_cubed ^ s3");

    module.comment("For a given cell's X, its first two terms are a linear function of S1.");
    module.bus(
        "roots",
        terms(bch.powers.size(), [&](unsigned cell) { return root_test(field, bch.powers[cell]); }),
        terms(bch.powers.size(), [&](unsigned cell) { return code.grid().name_of(cell); }));

    module.comment("A root may lie outside the shortened word, and two errors must leave it even.");
    module.wire("located", "|s1 && |roots && (constant_term == 0 || (!odd && ~^roots))");
    const std::vector<unsigned>& data_cells = code.grid().data_cells();
    module.assign("data", selection("codeword", data_cells) + " ^ " +
                              gated(code.k(), "located", selection("roots", data_cells)));
    module.status("|s1 || odd", "|{s1, s3} && !located");
    return module.text();
}

}  // namespace

bool is_dected(const SyndromeCode& code) {
    constexpr unsigned most_data_bits = 113;
    const bool lists_pairs_alone = code.description().corrects_any == 2 &&
                                   code.correctable().size() == code.n() * (code.n() + 1) / 2;
    if (!lists_pairs_alone || !code.wiring().is_plain() || code.k() > most_data_bits) return false;
    const auto bch = make_dected(code.k());
    return bch->parity_checks() == code.parity_checks() &&
           bch->grid().data_cells() == code.grid().data_cells();
}

}  // namespace verilog

std::optional<Code::Circuit> SyndromeCode::circuit() const {
    return Circuit{verilog::is_dected(*this) ? verilog::bch_decoder_of(*this)
                                             : verilog::table_decoder_of(*this)};
}

}  // namespace mbusim
