#include <algorithm>
#include <cmath>

#include <mbusim/codes/code.hpp>
#include <mbusim/codes/cost.hpp>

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
