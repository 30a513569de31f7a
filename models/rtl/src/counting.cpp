#include "counting.hpp"

namespace mbusim::verilog {
namespace {

/// The positions below `width` that have this binary digit set.
Bits positions_with_digit(unsigned width, unsigned digit) {
    Bits positions;
    for (unsigned position = 0; position < width; ++position) {
        positions.set(position, ((position >> digit) & 1) != 0);
    }
    return positions;
}

/// The lower bit of each pair that Batcher's odd-even merge sort compares at this distance, while
/// it merges sorted runs of `run` bits.
Bits lower_of_pairs(unsigned width, unsigned run, unsigned distance) {
    Bits lower;
    for (unsigned position = 0; position + distance < width; ++position) {
        const bool in_one_merge = position / (2 * run) == (position + distance) / (2 * run);
        lower.set(position, in_one_merge && position / distance % 2 == (distance == run ? 0 : 1));
    }
    return lower;
}

}  // namespace

std::string ones(Module& module, unsigned width, const std::string& value) {
    const std::string name = fmt::format("ones_in_{}", width);
    const unsigned digits = highest_bit(width) + 1;
    module.define({"How many bits are set.", digits, name, input(width, "bits"), {"integer i"}},
                  {name + " = 0",
                   fmt::format("for (i = 0; i < {0}; i = i + 1) {1} = {1} + {{{2}'d0, bits[i]}}",
                               width, name, digits - 1)});
    return fmt::format("{}({})", name, value);
}

std::string several(Module& module, unsigned width, const std::string& value) {
    const std::string name = fmt::format("several_in_{}", width);
    const Terms splits = terms(log2_rounding_up(width), [&](unsigned digit) {
        return fmt::format("(|(bits & {0}) && |(bits & ~{0}))",
                           literal(width, positions_with_digit(width, digit)));
    });
    module.define(
        {"Whether two or more bits are set: their positions then differ in some binary digit.", 1,
         name, input(width, "bits")},
        {name + " = " + any_of(splits)});
    return fmt::format("{}({})", name, value);
}

std::string at_least(Module& module, unsigned width, unsigned first, unsigned count,
                     const std::string& value) {
    const std::string exchange = fmt::format("exchange_in_{}", width);
    module.define(
        {"In each pair of bits, a one moves down to the bit marked in lower.", width, exchange,
         input(width, "bits") + ", " + input(width, "lower") + ", input integer distance"},
        {exchange + " = (bits | (bits >> distance & lower)) & ~((~bits & lower) << distance)"});

    const std::string name =
        fmt::format("at_least_{}_to_{}_in_{}", first, first + count - 1, width);
    Terms statements{"sorted = bits"};
    for (unsigned run = 1; run < width; run *= 2) {
        for (unsigned distance = run; distance != 0; distance /= 2) {
            statements.push_back(fmt::format("sorted = {}(sorted, {}, {})", exchange,
                                             literal(width, lower_of_pairs(width, run, distance)),
                                             distance));
        }
    }
    statements.push_back(name + " = " + slice("sorted", first - 1, count));
    module.define(
        {fmt::format("Bit i is set if at least {} + i bits are, by Batcher's odd-even merge sort.",
                     first),
         count,
         name,
         input(width, "bits"),
         {fmt::format("reg [{}:0] sorted", width - 1)}},
        statements);
    return fmt::format("{}({})", name, value);
}

}  // namespace mbusim::verilog
