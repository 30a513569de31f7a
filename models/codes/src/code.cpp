#include <mbusim/codes/code.hpp>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/cost.hpp>
#include <mbusim/codes/decode_batch.hpp>

namespace mbusim {

Code::Code(Description description, Grid grid)
    : description_(std::move(description)), grid_(std::move(grid)) {}

void Code::decode_batch(DecodeBatch& batch) const {
    const std::uint64_t cell_limbs = divide_rounding_up(n(), 64);
    const std::uint64_t data_limbs = divide_rounding_up(k(), 64);
    Bits cells;
    for (unsigned word = 0; word < batch.size; ++word) {
        for (unsigned limb = 0; limb < cell_limbs; ++limb)
            cells.limb(limb) = batch.cells[limb][word];
        const Decoded decoded = decode(cells);
        for (unsigned limb = 0; limb < data_limbs; ++limb) {
            batch.data[limb][word] = decoded.data.limb(limb);
        }
        batch.status[word] = decoded.status;
        batch.two_passes[word] = decoded.passes > 1;
    }
}

std::vector<DecodeStep> Code::explain(const Bits& cells) const {
    const Bits raw = grid_.data_of(cells);
    const Bits failing = encode(raw) ^ cells;
    return {{"decoder",
             {"check cells that disagree with the stored data: " + grid_.names_of(failing)},
             grid_.place(decode(cells).data ^ raw)}};
}

CodecCost Code::cost(CostPreference preference) const {
    const auto choose = [&](const KnownCost& known, CircuitCost CodecCost::*circuit) {
        if (preference == CostPreference::synthesised && known.synthesised) {
            return *known.synthesised;
        }
        if (known.stated) return *known.stated;
        return known.synthesised ? *known.synthesised : estimate_cost(*this).*circuit;
    };
    return {choose(known_costs_.encoder, &CodecCost::encoder),
            choose(known_costs_.decoder, &CodecCost::decoder)};
}

std::string code_name(const std::string& family, const Grid& grid) {
    // Not through a stream, which the host program's locale could make write 1,024.
    return family + '-' + std::to_string(grid.cell_count()) + '-' +
           std::to_string(grid.data_cells().size());
}

}  // namespace mbusim
