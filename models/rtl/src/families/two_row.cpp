#include <mbusim/codes/families/common/two_row_code.hpp>

#include "../counting.hpp"
#include "../families.hpp"

namespace mbusim::verilog {
namespace {

std::string h_of(Module& module, const TwoRowCode::Definition& definition,
                 const std::string& half) {
    Terms statements;
    unsigned position = 0;
    for (const TwoRowCode::Sum& sum : definition.sums) {
        statements.push_back(fmt::format(
            "{} = {{1'b0, {}}} + {{1'b0, {}}}", slice("h_of", position, sum.width + 1),
            slice("half", sum.first_bit, sum.width), slice("half", sum.second_bit, sum.width)));
        position += sum.width + 1;
    }
    for (const std::vector<unsigned>& covered : definition.parities) {
        statements.push_back(bit("h_of", position++) + " = " + parity_of("half", covered));
    }
    module.define({"The H cells of one half of the data.", definition.h_bits(), "h_of",
                   input(definition.half_bits, "half")},
                  statements);
    return "h_of(" + half + ")";
}

}  // namespace

void write_encoder(Module& module, const TwoRowCode& code) {
    const TwoRowCode::Definition& definition = code.definition();
    const unsigned width = definition.half_bits;
    const Terms halves{slice("data", 0, width), slice("data", width, width)};
    module.comment("Each half with its H cells, then V.");
    for (unsigned half = 0; half < 2; ++half) {
        module.assign(slice("codeword", code.grid().cell_at(half, 0), width + definition.h_bits()),
                      joined({halves[half], h_of(module, definition, halves[half])}));
    }
    module.assign(slice("codeword", code.grid().cell_at(2, 0), width), xor_of(halves));
}

void write_decoder(Module& module, const TwoRowCode& code) {
    const TwoRowCode::Definition& definition = code.definition();
    const Grid& grid = code.grid();
    const unsigned width = definition.half_bits;
    const Terms halves = numbered_wires("half", 2);
    const Terms h_differences = numbered_wires("h_difference", 2);

    module.comment("H tells which half is wrong, and the syndrome S of V which of its bits.");
    for (unsigned half = 0; half < 2; ++half) {
        module.bus(width, halves[half], slice("codeword", grid.cell_at(half, 0), width));
        module.bus(definition.h_bits(), h_differences[half],
                   xor_of({h_of(module, definition, halves[half]),
                           slice("codeword", grid.cell_at(half, width), definition.h_bits())}));
    }
    module.bus(width, "s",
               xor_of({halves[0], halves[1], slice("codeword", grid.cell_at(2, 0), width)}));

    std::vector<Terms> flips(2);
    Terms failures;
    for (unsigned index = 0; index < definition.lanes.size(); ++index) {
        const TwoRowCode::Lane& lane = definition.lanes[index];
        const std::string differs = fmt::format("differs{}", index);
        const std::string lane_s = fmt::format("s{}", index);
        module.comment(fmt::format(
            "Lane {}. A half takes S only if the other's H holds. H sees any one flip in the data, "
            "so a lone bit of S is a flip in V.",
            index));
        module.bus(differs, terms(2, [&](unsigned half) {
                       return "|" + selection(h_differences[half], Bits(lane.h).positions());
                   }));
        module.bus(width, lane_s, "s & " + literal(width, lane.data));
        flips[0].push_back(gated(width, differs + " == 2'b01", lane_s));
        flips[1].push_back(gated(width, differs + " == 2'b10", lane_s));
        failures.push_back(fmt::format("fails{}", index));
        module.wire(failures.back(), fmt::format("{0} == 2'b11 || ({0} == 2'b00 && {1})", differs,
                                                 several(module, width, lane_s)));
    }
    module.comment("The result.");
    for (unsigned half = 0; half < 2; ++half) {
        module.assign(slice("data", half * width, width),
                      fmt::format("{} ^ ({})", halves[half], any_of(flips[half])));
    }
    module.status("|{h_difference0, h_difference1, s}", any_of(failures));
}

}  // namespace mbusim::verilog
