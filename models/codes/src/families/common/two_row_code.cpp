#include <mbusim/codes/families/common/two_row_code.hpp>

#include <algorithm>
#include <array>

#include <mbusim/base/input_error.hpp>

#include "family.hpp"
#include "verilog_functions.hpp"

namespace mbusim {
namespace {

Grid two_row_grid(const TwoRowCode::Definition& definition) {
    const unsigned width = definition.half_bits;
    const unsigned checks = definition.h_bits();
    if (width > 32 || checks > 64) {
        throw InputError(
            "", concat("a half cannot have ", width, " data bits and ", checks, " H cells"),
            "use at most 32 and 64");
    }
    return Grid({row_of({numbered("D", 0, width), numbered("H", 0, checks)}),
                 row_of({numbered("D", width, width), numbered("H", checks, checks)}),
                 numbered("V", 0, width)});
}

/// What each bit of a half adds to H's parities, which follow its sums.
std::vector<std::uint64_t> half_parity_columns(const TwoRowCode::Definition& definition) {
    std::vector<std::uint64_t> columns(definition.parities.empty() ? 0 : definition.half_bits);
    std::size_t position = definition.h_bits() - definition.parities.size();
    for (const std::vector<unsigned>& covered : definition.parities) {
        for (const unsigned bit : covered) columns.at(bit) |= std::uint64_t{1} << position;
        ++position;
    }
    return columns;
}

}  // namespace

struct TwoRowCode::Syndromes {
    std::array<std::uint64_t, 2> halves{};
    std::array<std::uint64_t, 2> h_differences{};
    std::uint64_t s = 0;

    bool differs(unsigned half, const Lane& lane) const {
        return (h_differences[half] & lane.h) != 0;
    }

    /// S cannot tell the halves apart, so a half takes it only if the other's H holds.
    std::uint64_t flips(unsigned half, const Lane& lane) const {
        return differs(half, lane) && !differs(1 - half, lane) ? s & lane.data : 0;
    }

    Status status(const Lane& lane) const {
        if (differs(0, lane) && differs(1, lane)) return Status::uncorrectable;
        if (differs(0, lane) || differs(1, lane)) return Status::corrected;
        if ((s & lane.data) == 0) return Status::clean;
        // H sees any one flip in the data, so a lone bit of S is a flip in V.
        return is_power_of_two(s & lane.data) ? Status::corrected : Status::uncorrectable;
    }
};

unsigned TwoRowCode::Definition::h_bits() const {
    auto bits = static_cast<unsigned>(parities.size());
    for (const Sum& sum : sums) bits += sum.width + 1;
    return bits;
}

// Two flips cancel in a sum or not according to their bits' values.
TwoRowCode::TwoRowCode(const std::string& family, std::string guarantee, Definition definition)
    : Code(correcting_any(1, {code_name(family, two_row_grid(definition)), std::move(guarantee),
                              !definition.sums.empty()}),
           two_row_grid(definition)),
      definition_(std::move(definition)),
      h_bits_(definition_.h_bits()),
      parities_(half_parity_columns(definition_)) {}

inline std::uint64_t TwoRowCode::h_of(std::uint64_t half) const {
    std::uint64_t h = parities_(half);
    unsigned position = 0;
    for (const Sum& sum : definition_.sums) {
        const std::uint64_t field = low_mask(sum.width);
        h |= (((half >> sum.first_bit) & field) + ((half >> sum.second_bit) & field)) << position;
        position += sum.width + 1;
    }
    return h;
}

inline TwoRowCode::Syndromes TwoRowCode::syndromes_of(const Bits& cells) const {
    const unsigned width = definition_.half_bits;
    Syndromes syndromes;
    syndromes.s = cells.field(2 * (width + h_bits_), width);
    for (unsigned half = 0; half < 2; ++half) {
        const unsigned start = half * (width + h_bits_);
        syndromes.halves[half] = cells.field(start, width);
        syndromes.h_differences[half] =
            h_of(syndromes.halves[half]) ^ cells.field(start + width, h_bits_);
        syndromes.s ^= syndromes.halves[half];
    }
    return syndromes;
}

Bits TwoRowCode::encode(const Bits& data) const {
    const unsigned width = definition_.half_bits;
    Bits cells = grid().place(data);
    for (unsigned half = 0; half < 2; ++half) {
        cells.set_field(grid().cell_at(half, width), h_bits_,
                        h_of(data.field(half * width, width)));
    }
    cells.set_field(grid().cell_at(2, 0), width, data.field(0, width) ^ data.field(width, width));
    return cells;
}

Decoded TwoRowCode::decode(const Bits& cells) const {
    const unsigned width = definition_.half_bits;
    const Syndromes syndromes = syndromes_of(cells);
    std::uint64_t data = syndromes.halves[0] | syndromes.halves[1] << width;
    Status status = Status::clean;
    for (const Lane& lane : definition_.lanes) {
        data ^= syndromes.flips(0, lane) | syndromes.flips(1, lane) << width;
        status = std::max(status, syndromes.status(lane));
    }
    return {Bits(data), status};
}

std::vector<DecodeStep> TwoRowCode::explain(const Bits& cells) const {
    const unsigned width = definition_.half_bits;
    const Syndromes syndromes = syndromes_of(cells);
    std::vector<DecodeStep> steps;
    for (const Lane& lane : definition_.lanes) {
        DecodeStep step{
            definition_.lanes.size() == 1 ? "correction" : concat("lane ", steps.size()), {}, {}};
        for (unsigned half = 0; half < 2; ++half) {
            Bits failing;
            failing.set_field(grid().cell_at(half, width), h_bits_,
                              syndromes.h_differences[half] & lane.h);
            step.notes.push_back(
                concat("H cells of half ", half, " that differ: ", grid().names_of(failing)));
            step.flipped.set_field(grid().cell_at(half, 0), width, syndromes.flips(half, lane));
        }
        step.notes.push_back("S " + Bits(syndromes.s & lane.data).binary(width));
        step.notes.emplace_back(to_string(syndromes.status(lane)));
        steps.push_back(std::move(step));
    }
    return steps;
}

namespace verilog {
namespace {

std::string h_cells_of(Module& module, const TwoRowCode::Definition& definition,
                       const std::string& half) {
    Terms statements;
    unsigned position = 0;
    for (const TwoRowCode::Sum& sum : definition.sums) {
        statements.push_back(filled(
            "%s = {1'b0, %s} + {1'b0, %s}", slice("h_of", position, sum.width + 1),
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

std::string encoder_of(const TwoRowCode& code) {
    Module module;
    const TwoRowCode::Definition& definition = code.definition();
    const unsigned width = definition.half_bits;
    const Terms halves = slices("data", 2, width);
    module.comment("Each half with its H cells, then V.");
    for (unsigned half = 0; half < 2; ++half) {
        module.assign(slice("codeword", code.grid().cell_at(half, 0), width + definition.h_bits()),
                      joined({halves[half], h_cells_of(module, definition, halves[half])}));
    }
    module.assign(slice("codeword", code.grid().cell_at(2, 0), width), xor_of(halves));
    return module.text();
}

}  // namespace
}  // namespace verilog

std::optional<Code::Circuit> TwoRowCode::circuit() const {
    using namespace verilog;
    Module module;
    const unsigned width = definition_.half_bits;
    const Terms halves = numbered("half", 0, 2);
    const Terms h_differences = numbered("h_difference", 0, 2);

    module.comment("H tells which half is wrong, and the syndrome S of V which of its bits.");
    for (unsigned half = 0; half < 2; ++half) {
        module.bus(width, halves[half], slice("codeword", grid().cell_at(half, 0), width));
        module.bus(h_bits_, h_differences[half],
                   xor_of({h_cells_of(module, definition_, halves[half]),
                           slice("codeword", grid().cell_at(half, width), h_bits_)}));
    }
    module.bus(width, "s",
               xor_of({halves[0], halves[1], slice("codeword", grid().cell_at(2, 0), width)}));

    std::vector<Terms> flips(2);
    Terms failures;
    for (unsigned index = 0; index < definition_.lanes.size(); ++index) {
        const Lane& lane = definition_.lanes[index];
        const std::string differs = filled("differs%s", index);
        const std::string lane_s = filled("s%s", index);
        module.comment(filled(
            "Lane %s. A half takes S only if the other's H holds. H sees any one flip in the data, "
            "so a lone bit of S is a flip in V.",
            index));
        module.bus(differs, terms(2, [&](unsigned half) {
                       return "|" + selection(h_differences[half], Bits(lane.h).positions());
                   }));
        module.bus(width, lane_s, "s & " + literal(width, lane.data));
        flips[0].push_back(gated(width, differs + " == 2'b01", lane_s));
        flips[1].push_back(gated(width, differs + " == 2'b10", lane_s));
        failures.push_back(filled("fails%s", index));
        module.wire(failures.back(), filled("%1% == 2'b11 || (%1% == 2'b00 && %2%)", differs,
                                            several(module, width, lane_s)));
    }
    module.comment("The result.");
    for (unsigned half = 0; half < 2; ++half) {
        module.assign(slice("data", half * width, width),
                      filled("%s ^ (%s)", halves[half], any_of(flips[half])));
    }
    module.status("|{h_difference0, h_difference1, s}", any_of(failures));
    return Circuit{module.text(), encoder_of(*this)};
}

}  // namespace mbusim
