#pragma once

#include <mbusim/codes/families/common/hamming_row.hpp>
#include <mbusim/codes/verilog_module.hpp>

/// Calls of the Verilog functions that several circuits share. Each defines what it calls.
namespace mbusim::verilog {

/// The positions below `width` that have this binary digit set.
inline Bits positions_with_digit(unsigned width, unsigned digit) {
    Bits positions;
    for (unsigned position = 0; position < width; ++position) {
        positions.set(position, ((position >> digit) & 1) != 0);
    }
    return positions;
}

/// The lower bit of each pair that Batcher's odd-even merge sort compares at this distance, while
/// it merges sorted runs of `run` bits.
inline Bits lower_of_pairs(unsigned width, unsigned run, unsigned distance) {
    Bits lower;
    for (unsigned position = 0; position + distance < width; ++position) {
        const bool in_one_merge = position / (2 * run) == (position + distance) / (2 * run);
        lower.set(position, in_one_merge && position / distance % 2 == (distance == run ? 0 : 1));
    }
    return lower;
}

/// The number of ones among `width` bits, in binary.
inline std::string ones(Module& module, unsigned width, const std::string& value) {
    const std::string name = filled("ones_in_%s", width);
    const unsigned digits = highest_bit(width) + 1;
    module.define(
        {"How many bits are set.", digits, name, input(width, "bits"), {"integer i"}},
        {name + " = 0", filled("for (i = 0; i < %1%; i = i + 1) %2% = %2% + {%3%'d0, bits[i]}",
                               width, name, digits - 1)});
    return filled("%s(%s)", name, value);
}

/// Whether they are two or more, which takes far fewer gates.
inline std::string several(Module& module, unsigned width, const std::string& value) {
    const std::string name = filled("several_in_%s", width);
    const Terms splits = terms(log2_rounding_up(width), [&](unsigned digit) {
        return filled("(|(bits & %1%) && |(bits & ~%1%))",
                      literal(width, positions_with_digit(width, digit)));
    });
    module.define(
        {"Whether two or more bits are set: their positions then differ in some binary digit.", 1,
         name, input(width, "bits")},
        {name + " = " + any_of(splits)});
    return filled("%s(%s)", name, value);
}

/// `count` bits that say whether they are at least `first`, `first` + 1 and so on. For a few dozen
/// bits that is quicker than adding and comparing.
inline std::string at_least(Module& module, unsigned width, unsigned first, unsigned count,
                            const std::string& value) {
    const std::string exchange = filled("exchange_in_%s", width);
    module.define(
        {"In each pair of bits, a one moves down to the bit marked in lower.", width, exchange,
         input(width, "bits") + ", " + input(width, "lower") + ", input integer distance"},
        {exchange + " = (bits | (bits >> distance & lower)) & ~((~bits & lower) << distance)"});

    const std::string name = filled("at_least_%s_to_%s_in_%s", first, first + count - 1, width);
    Terms statements{"sorted = bits"};
    for (unsigned run = 1; run < width; run *= 2) {
        for (unsigned distance = run; distance != 0; distance /= 2) {
            statements.push_back(filled("sorted = %s(sorted, %s, %s)", exchange,
                                        literal(width, lower_of_pairs(width, run, distance)),
                                        distance));
        }
    }
    statements.push_back(name + " = " + slice("sorted", first - 1, count));
    module.define(
        {filled("Bit i is set if at least %s + i bits are, by Batcher's odd-even merge sort.",
                first),
         count,
         name,
         input(width, "bits"),
         {filled("reg [%s:0] sorted", width - 1)}},
        statements);
    return filled("%s(%s)", name, value);
}

/// Whether they are more than a few. Each half of the bits counts its own, up to that many.
inline std::string more_than(Module& module, unsigned width, unsigned few,
                             const std::string& value) {
    const std::string name = filled("more_than_%s_in_%s", few, width);
    Terms locals;
    Terms statements;
    // Element i of the result says whether i or more of these bits are set, from `least` on.
    const auto count = [&](const auto& self, unsigned first, unsigned bits,
                           unsigned least) -> Terms {
        if (bits == 1) return {"", bit("bits", first)};
        const unsigned half = bits / 2;
        const auto least_beside = [&](unsigned others) {
            return std::max(least, others + 1) - others;
        };
        const Terms one = self(self, first, half, least_beside(bits - half));
        const Terms other = self(self, first + half, bits - half, least_beside(half));
        Terms result(least);
        for (unsigned sum = least; sum <= std::min(bits, few + 1); ++sum) {
            Terms ways;
            for (unsigned own = 0; own <= std::min(sum, half); ++own) {
                if (sum - own > bits - half) continue;
                ways.push_back(own == 0     ? other[sum]
                               : own == sum ? one[sum]
                                            : all_of({one[own], other[sum - own]}));
            }
            result.push_back(bits == width ? name
                                           : filled("has%s_in_%s_from_%s", sum, bits, first));
            if (bits != width) locals.push_back("reg " + result.back());
            statements.push_back(result.back() + " = " + any_of(ways));
        }
        return result;
    };
    count(count, 0, width, few + 1);
    module.define(
        {filled("Whether more than %s bits are set.", few), 1, name, input(width, "bits"), locals},
        statements);
    return filled("%s(%s)", name, value);
}

// These work on one line of a Hamming code.

/// For each cell of a line of data bits, checks and parity, the data bits whose parity it holds.
inline std::vector<std::vector<unsigned>> line_equations(const HammingRow& code) {
    std::vector<std::vector<unsigned>> equations(code.length() + 1);
    for (unsigned index = 0; index < code.data_bits(); ++index) {
        const Bits line(code.encode_extended(std::uint64_t{1} << index));
        for (const unsigned cell : line.positions()) equations[cell].push_back(index);
    }
    return equations;
}

/// The cells of a line that one check covers, its own among them.
inline std::vector<unsigned> cells_checked_by(const HammingRow& code, unsigned check) {
    std::vector<unsigned> cells = code.checks()[check];
    cells.push_back(code.data_bits() + check);
    return cells;
}

/// Of a line without its parity cell.
inline std::string hamming_syndrome(Module& module, const HammingRow& code,
                                    const std::string& line) {
    module.define_by_bit({"Bit j is set if Hamming check j fails.", code.check_bits(),
                          "hamming_syndrome", input(code.length(), "line")},
                         terms(code.check_bits(), [&](unsigned check) {
                             return parity_of("line", cells_checked_by(code, check));
                         }));
    return "hamming_syndrome(" + line + ")";
}

/// A mask of the line's first `cells` cells.
inline std::string cell_named_by(Module& module, const HammingRow& code, unsigned cells,
                                 const std::string& syndrome) {
    module.define_by_bit({"The one cell whose flip gives this Hamming syndrome, if there is one.",
                          cells, "cell_named_by", input(code.check_bits(), "checks")},
                         terms(cells, [&](unsigned cell) {
                             const std::uint64_t named = code.syndrome(std::uint64_t{1} << cell);
                             return "checks == " + literal(code.check_bits(), named);
                         }));
    return "cell_named_by(" + syndrome + ")";
}

/// What SEC-DED flips in a line that ends in its parity.
inline std::string single_error(Module& module, const HammingRow& code, const std::string& line) {
    const unsigned length = code.length();
    const std::string syndrome = hamming_syndrome(module, code, slice("line", 0, length));
    const std::string cells = joined({cell_named_by(module, code, length, "failing"), "~|failing"});
    module.define({"What SEC-DED flips in a line: one cell if its parity fails, else none.",
                   length + 1,
                   "single_error",
                   input(length + 1, "line"),
                   {filled("reg [%s:0] failing", code.check_bits() - 1)}},
                  {"failing = " + syndrome, "single_error = " + gated(length + 1, "^line", cells)});
    return "single_error(" + line + ")";
}

/// The data bits, their checks and the parity.
inline std::string encode_line(Module& module, const HammingRow& code, const std::string& data) {
    const auto equations = line_equations(code);
    Terms statements{slice("encode_line", 0, code.data_bits()) + " = bits"};
    for (unsigned cell = code.data_bits(); cell < equations.size(); ++cell) {
        statements.push_back(bit("encode_line", cell) + " = " + parity_of("bits", equations[cell]));
    }
    module.define({"A line: its data, its Hamming checks, then the parity of all those.",
                   equations.size(), "encode_line", input(code.data_bits(), "bits")},
                  statements);
    return "encode_line(" + data + ")";
}

}  // namespace mbusim::verilog
