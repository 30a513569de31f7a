#include <mbusim/codes/syndrome_code.hpp>

#include "../families.hpp"

namespace mbusim::verilog {

void write_encoder(Module& module, const Code& code) {
    const Grid& grid = code.grid();
    module.comment("The data cells.");
    module.assign(selection("codeword", grid.data_cells()), "data");
    if (grid.check_cells().empty()) return;

    std::vector<std::vector<unsigned>> equations(code.n());
    for (unsigned index = 0; index < code.k(); ++index) {
        for (const unsigned cell : code.encode(Bits::at({index})).positions()) {
            equations[cell].push_back(index);
        }
    }
    module.comment("The check cells.");
    for (const unsigned cell : grid.check_cells()) {
        module.assign(bit("codeword", cell), parity_of("data", equations[cell]),
                      grid.name_of(cell));
    }
}

void write_decoder(Module& module, const SyndromeCode& code) {
    if (is_bch(code)) return write_bch_decoder(module, code);

    const Grid& grid = code.grid();
    const std::vector<Bits>& rows = code.parity_checks();
    const std::string stored_data = selection("codeword", grid.data_cells());
    if (!rows.empty()) {
        module.comment("Bit j is set if row j of the parity-check matrix fails.");
        module.bus("syndrome", terms(rows.size(), [&](unsigned row) {
                       return parity_of("codeword", rows[row].positions());
                   }));
    }
    if (code.correctable().empty()) {
        module.comment("Nothing is corrected.");
        module.assign("data", stored_data);
        module.assign("corrected", "1'b0");
        module.assign("uncorrectable", rows.empty() ? "1'b0" : "|syndrome");
        return;
    }

    module.comment("The patterns that are corrected.");
    const Terms patterns = numbered_wires("pattern", code.correctable().size());
    std::vector<Terms> patterns_of_cell(code.n());
    for (std::size_t index = 0; index < patterns.size(); ++index) {
        const Bits cells = Bits::at(code.correctable()[index]);
        module.wire(patterns[index],
                    "syndrome == " + literal(code.n() - code.k(), code.syndrome(cells)),
                    grid.names_of(cells));
        for (const unsigned cell : cells.positions()) {
            patterns_of_cell[cell].push_back(patterns[index]);
        }
    }
    module.comment("The cells that they flip.");
    module.bus("errors",
               terms(code.n(), [&](unsigned cell) { return any_of(patterns_of_cell[cell]); }),
               terms(code.n(), [&](unsigned cell) { return grid.name_of(cell); }));

    module.comment("Any other syndrome but zero leaves the data as it is, and is flagged.");
    module.assign("data", stored_data + " ^ " + selection("errors", grid.data_cells()));
    module.assign("corrected", "|errors");
    module.assign("uncorrectable", "|syndrome && !corrected");
}

}  // namespace mbusim::verilog
