#include <mbusim/codes/families/pbd.hpp>
#include <mbusim/codes/families/tmr.hpp>

#include "../families.hpp"

namespace mbusim::verilog {

void write_decoder(Module& module, const Tmr& code) {
    module.comment("Three copies, and a vote in each column.");
    for (unsigned copy = 0; copy < 3; ++copy) {
        module.bus(code.k(), fmt::format("copy{}", copy),
                   slice("codeword", code.grid().cell_at(copy, 0), code.k()));
    }
    module.assign("data", "(copy0 & copy1) | (copy0 & copy2) | (copy1 & copy2)");
    module.status("copy0 != copy1 || copy0 != copy2", "1'b0");
}

void write_decoder(Module& module, const Pbd& code) {
    constexpr unsigned width = Pbd::row_length - 1;
    const auto row_of = [&](unsigned row, unsigned cells) {
        return slice("codeword", code.grid().cell_at(row, 0), cells);
    };
    const auto parities_from = [&](unsigned first) {
        return joined(terms(Pbd::bytes, [&](unsigned byte) {
            return "^" + row_of(first + byte, Pbd::row_length);
        }));
    };
    module.comment("A bit for each byte.");
    module.bus(Pbd::bytes, "own_fails", parities_from(0));
    module.bus(Pbd::bytes, "copy_fails", parities_from(Pbd::bytes));
    module.bus("differs", terms(Pbd::bytes, [&](unsigned byte) {
                   return row_of(byte, width) + " != " + row_of(Pbd::bytes + byte, width);
               }));

    module.comment(
        "A byte comes from the copy only when its own parity fails and the copy's holds.");
    for (unsigned byte = 0; byte < Pbd::bytes; ++byte) {
        module.assign(slice("data", byte * width, width),
                      fmt::format("own_fails[{0}] && !copy_fails[{0}] ? {1} : {2}", byte,
                                  row_of(Pbd::bytes + byte, width), row_of(byte, width)));
    }
    module.status("|(own_fails ^ copy_fails)",
                  "|(own_fails & copy_fails) || |(~own_fails & ~copy_fails & differs)");
}

}  // namespace mbusim::verilog
