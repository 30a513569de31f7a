#include <mbusim/codes/families/pcosa_large.hpp>

#include "../families.hpp"
#include "../lines.hpp"

namespace mbusim::verilog {
namespace {

/// The sum of some of the rows, which works on every column at once.
std::string sum_of_rows(const Terms& rows, const std::vector<unsigned>& chosen) {
    return xor_of(terms(chosen.size(), [&](unsigned index) { return rows[chosen[index]]; }));
}

std::string any_row_fails(Module& module, const HammingRow& line_code, const Terms& rows) {
    const std::string syndrome =
        hamming_syndrome(module, line_code, slice("line", 0, line_code.length()));
    module.define({"Whether a line fails a Hamming check or its parity.", 1, "fails",
                   input(line_code.length() + 1, "line")},
                  {fmt::format("fails = |{} || ^line", syndrome)});
    return any_of(terms(rows.size(), [&](unsigned row) { return "fails(" + rows[row] + ")"; }));
}

}  // namespace

std::string product_codeword(Module& module, const ProductCode& code) {
    const HammingRow& line_code = code.line_code();
    const unsigned width = line_code.data_bits();
    const Terms rows = numbered_wires("coded", code.side());
    const auto equations = line_equations(line_code);
    for (unsigned row = 0; row < code.side(); ++row) {
        module.bus(code.side(), rows[row],
                   row < width ? encode_line(module, line_code, slice("data", row * width, width))
                               : sum_of_rows(rows, equations[row]));
    }
    return joined(rows);
}

void write_encoder(Module& module, const ProductCode& code) {
    module.comment("The data rows, then sums of whole rows, which encode every column at once.");
    module.assign("codeword", product_codeword(module, code));
}

void write_decoder(Module& module, const PcosaLarge& code) {
    const HammingRow& line_code = code.line_code();
    const unsigned side = code.side();
    const Terms stored =
        terms(side, [&](unsigned row) { return slice("codeword", row * side, side); });
    const Terms rows = numbered_wires("row", side);
    const Terms checks = numbered_wires("check", line_code.check_bits());
    const Terms mended = numbered_wires("mended", side);

    module.comment("SEC-DED on every row.");
    for (unsigned row = 0; row < side; ++row) {
        module.bus(side, rows[row],
                   xor_of({stored[row], single_error(module, line_code, stored[row])}));
    }
    module.comment("The columns that then fail each Hamming check, and their parity.");
    for (unsigned check = 0; check < checks.size(); ++check) {
        module.bus(side, checks[check], sum_of_rows(rows, cells_checked_by(line_code, check)));
    }
    module.bus(side, "odd", xor_of(rows));
    module.bus(side, "any_check", any_of(checks));

    module.comment(
        "SEC-DED on every column: a row flips in the odd columns whose syndrome names it.");
    for (unsigned row = 0; row < side; ++row) {
        const Bits syndrome(row < line_code.length() ? line_code.syndrome(std::uint64_t{1} << row)
                                                     : 0);
        const Terms named = terms(checks.size(), [&](unsigned check) {
            return (syndrome.test(check) ? "" : "~") + checks[check];
        });
        module.bus(side, mended[row], fmt::format("{} ^ (odd & {})", rows[row], all_of(named)));
    }
    module.assign("data", joined(terms(line_code.data_bits(), [&](unsigned row) {
                      return slice(mended[row], 0, line_code.data_bits());
                  })));

    module.comment("The word is flagged if a row still fails, or a column with an even error.");
    module.wire("row_failed", any_row_fails(module, line_code, stored));
    module.wire("row_still_fails", any_row_fails(module, line_code, mended));
    module.status("row_failed || |(odd | any_check)", "row_still_fails || |(any_check & ~odd)");
}

}  // namespace mbusim::verilog
