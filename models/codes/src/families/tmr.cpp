#include <mbusim/codes/families/tmr.hpp>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/verilog_module.hpp>

#include "family.hpp"

namespace mbusim {
namespace {

Grid tmr_grid(unsigned data_bits) {
    if (data_bits == 0 || data_bits > 64) {
        throw InputError("", concat("there is no TMR for ", data_bits, " data bits"),
                         "use 1 to 64");
    }
    return Grid(
        {numbered("D", 0, data_bits), numbered("A", 0, data_bits), numbered("B", 0, data_bits)});
}

}  // namespace

Tmr::Tmr(unsigned data_bits)
    : Code(correcting_any(
               1, {code_name("tmr", tmr_grid(data_bits)), "corrects one flip in every column"}),
           tmr_grid(data_bits)) {}

Bits Tmr::encode(const Bits& data) const {
    Bits cells;
    for (unsigned copy = 0; copy < 3; ++copy) cells.set_field(copy * k(), k(), data.limb(0));
    return cells;
}

Decoded Tmr::decode(const Bits& cells) const {
    const std::uint64_t d = cells.field(0, k());
    const std::uint64_t a = cells.field(k(), k());
    const std::uint64_t b = cells.field(2 * k(), k());
    return {Bits((d & a) | (d & b) | (a & b)),
            d == a && d == b ? Status::clean : Status::corrected};
}

std::vector<DecodeStep> Tmr::explain(const Bits& cells) const {
    const Bits outvoted = encode(decode(cells).data) ^ cells;
    return {{"vote",
             {"cells that differ from both their copies: " + grid().names_of(outvoted)},
             outvoted}};
}

std::optional<Code::Circuit> Tmr::circuit() const {
    using namespace verilog;
    Module module;
    module.comment("Three copies, and a vote in each column.");
    module.buses(k(), "copy", slices("codeword", 3, k()));
    module.assign("data", "(copy0 & copy1) | (copy0 & copy2) | (copy1 & copy2)");
    module.status("copy0 != copy1 || copy0 != copy2", "1'b0");
    return Circuit{module.text()};
}

}  // namespace mbusim
