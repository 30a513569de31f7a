#include <mbusim/codes/families/matrix.hpp>

#include "../counting.hpp"
#include "../families.hpp"
#include "../lines.hpp"

namespace mbusim::verilog {

void write_decoder(Module& module, const MatrixCode& code) {
    constexpr unsigned rows = MatrixCode::data_rows;
    const HammingRow& row_code = code.row_code();
    const unsigned width = row_code.data_bits();
    const auto row_of = [&](unsigned row, unsigned cells) {
        return slice("codeword", code.grid().cell_at(row, 0), cells);
    };
    const Terms sc = numbered_wires("sc", rows);

    module.comment("SC of each row, and SP of the data columns.");
    for (unsigned row = 0; row < rows; ++row) {
        module.bus(row_code.check_bits(), sc[row],
                   hamming_syndrome(module, row_code, row_of(row, row_code.length())));
    }
    module.bus(rows, "in_error", joined(terms(rows, [&](unsigned row) { return "|" + sc[row]; })));
    module.bus(width, "sp",
               xor_of(terms(rows + 1, [&](unsigned row) { return row_of(row, width); })));
    module.bus(
        row_code.check_bits(), "sc_of_sp",
        hamming_syndrome(module, row_code, joined({"sp", literal(row_code.check_bits(), 0)})));

    module.comment("SP cannot tell two rows apart, so only a lone row may use it.");
    Terms flips = numbered_wires("flips", rows);
    for (unsigned row = 0; row < rows; ++row) {
        module.bus(width, flips[row],
                   fmt::format("in_error == {} && {} == sc_of_sp ? sp : {}",
                               literal(rows, std::uint64_t{1} << row), sc[row],
                               cell_named_by(module, row_code, width, sc[row])));
    }
    module.assign("data", selection("codeword", code.grid().data_cells()) + " ^ " + joined(flips));

    module.comment("One column that still fails may be its own parity cell.");
    flips.emplace_back("sp");
    module.status("|in_error || |sp", several(module, width, xor_of(flips)));
}

}  // namespace mbusim::verilog
