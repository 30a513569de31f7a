#include <mbusim/codes/code.hpp>

#include <algorithm>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/cost.hpp>
#include <mbusim/codes/decode_batch.hpp>

namespace mbusim {
namespace {

// Round figures for a two-input gate, read off the published 65 nm encoders and decoders.
constexpr double picoseconds_per_level = 130;
constexpr double um2_per_gate = 8;
constexpr double nanowatts_per_gate = 400;

CircuitCost estimate_of(unsigned gates, unsigned levels) {
    return {gates * um2_per_gate, gates * nanowatts_per_gate / 1e6,
            levels * picoseconds_per_level / 1e3, CostBasis::estimated, "estimate (gate count)"};
}

/// How many data bits each check cell depends on.
std::vector<unsigned> fan_ins(const Code& code) {
    std::vector<unsigned> inputs(code.n());
    const Bits of_zero = code.encode(Bits{});
    for (unsigned bit = 0; bit < code.k(); ++bit) {
        const Bits changed = code.encode(Bits::at({bit})) ^ of_zero;
        for (const unsigned cell : changed.positions()) ++inputs[cell];
    }
    return inputs;
}

}  // namespace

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

CodecCost estimate_cost(const Code& code) {
    const unsigned checks = code.n() - code.k();
    if (checks == 0) {
        const CircuitCost wires{0, 0, 0, CostBasis::declared, "no circuit"};
        return {wires, wires};
    }
    unsigned xor_gates = 0;
    unsigned widest = 1;
    for (const unsigned inputs : fan_ins(code)) {
        xor_gates += std::max(inputs, 1U) - 1;
        widest = std::max(widest, inputs);
    }
    // A pass takes the syndrome, matches it for each data bit, and flips the bit.
    const unsigned pass_gates = xor_gates + 2 * checks + 4 * code.k();
    const unsigned pass_levels = log2_rounding_up(widest + 1) + log2_rounding_up(checks) + 2;
    const unsigned passes = code.decode(code.encode(Bits{})).passes;
    return {estimate_of(xor_gates, log2_rounding_up(widest)),
            estimate_of(passes * pass_gates, passes * pass_levels)};
}

}  // namespace mbusim
