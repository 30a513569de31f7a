#include <mbusim/codes/families/common/two_row_code.hpp>

#include <algorithm>
#include <array>

#include <mbusim/base/input_error.hpp>

#include "../../description.hpp"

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

}  // namespace mbusim
