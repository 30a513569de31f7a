#include <mbusim/codes/families/pcosa.hpp>

#include <algorithm>

#include <mbusim/base/input_error.hpp>

#include "family.hpp"

namespace mbusim {
namespace {

constexpr unsigned pcosa_p2_row = 7;

/// What each cell adds to eight bytes: the rows that fail each of the three Hamming checks and the
/// parity, then the same for the columns.
std::vector<std::uint64_t> line_check_columns(const HammingRow& line_code) {
    const auto checks_on = [&](unsigned position) {
        std::uint64_t bytes = std::uint64_t{1} << 24;
        for (const unsigned check : Bits(line_code.syndrome(1U << position)).positions())
            bytes |= std::uint64_t{1} << (8 * check);
        return bytes;
    };
    std::vector<std::uint64_t> columns;
    for (unsigned row = 0; row < 8; ++row) {
        for (unsigned column = 0; column < 8; ++column) {
            columns.push_back(checks_on(column) << row | checks_on(row) << (32 + column));
        }
    }
    return columns;
}

/// The cells where a set of rows crosses a set of columns.
std::uint64_t crossing(unsigned rows, unsigned columns) {
    std::uint64_t cells = 0;
    for (; rows != 0; rows &= rows - 1) cells |= std::uint64_t{columns} << (8 * lowest_bit(rows));
    return cells;
}

unsigned first_line(unsigned lines) {
    return lines & (0U - lines);
}

unsigned first_line_and_next(unsigned lines) {
    return (first_line(lines) * 0b11) & 0xff;
}

/// No rule names a count above 3, so 4 stands for any that is.
constexpr unsigned distinct_counts = 5;
constexpr auto counts_of_lines = [] {
    std::array<std::uint8_t, 256> counts{};
    for (unsigned lines = 0; lines < counts.size(); ++lines) {
        counts[lines] = static_cast<std::uint8_t>(std::min(weight(lines), distinct_counts - 1));
    }
    return counts;
}();

bool count_fits(unsigned count, unsigned wanted) {
    return wanted == Pcosa::some ? count != 0 : count == wanted;
}

const char* step_name(Pcosa::Step step) {
    switch (step) {
        case Pcosa::Step::hamming_rows: return "Hamming on the data rows";
        case Pcosa::Step::hamming_columns: return "Hamming on the columns";
        case Pcosa::Step::sc1_by_sp2: return "SC1's rows by SP2's columns";
        case Pcosa::Step::sp1_by_sc2: return "SP1's rows by SC2's columns";
        case Pcosa::Step::sp1_by_sp2: return "SP1's rows by SP2's columns";
        case Pcosa::Step::square: return "the square at SC1's first row and SC2's first column";
        case Pcosa::Step::upper_of_double: return "SP1's upper row by the double column";
        case Pcosa::Step::lower_of_double: return "SP1's lower row by the double column";
        case Pcosa::Step::none: break;
    }
    return "nothing";
}

}  // namespace

struct Pcosa::Syndromes {
    unsigned sc1;
    unsigned sp1;
    unsigned sc2;
    unsigned sp2;

    unsigned double_rows() const { return sc1 & ~sp1; }
    unsigned double_columns() const { return sc2 & ~sp2; }

    std::string text() const {
        return concat("SC1 ", Bits(sc1).binary(8), "  SP1 ", Bits(sp1).binary(8), "  SC2 ",
                      Bits(sc2).binary(8), "  SP2 ", Bits(sp2).binary(8));
    }
};

/// All that the choice of a rule depends on.
struct Pcosa::Sind {
    static constexpr unsigned variety =
        4 * distinct_counts * distinct_counts * distinct_counts * distinct_counts;

    explicit Sind(const Syndromes& of)
        : counts{counts_of_lines[of.sc1], counts_of_lines[of.sp1], counts_of_lines[of.sc2],
                 counts_of_lines[of.sp2]},
          double_row(of.double_rows() != 0),
          double_column(of.double_columns() != 0) {}

    /// The reverse of index().
    explicit Sind(unsigned index) : double_row((index & 2) != 0), double_column((index & 1) != 0) {
        index /= 4;
        for (unsigned i = 4; i-- > 0; index /= distinct_counts) counts[i] = index % distinct_counts;
    }

    unsigned index() const {
        unsigned number = 0;
        for (const unsigned count : counts) number = number * distinct_counts + count;
        return 4 * number + 2 * unsigned{double_row} + unsigned{double_column};
    }

    bool meets(Needs needs) const {
        return needs == Needs::nothing || (needs == Needs::double_row ? double_row : double_column);
    }

    std::array<unsigned, 4> counts{};
    bool double_row;
    bool double_column;
};

struct Pcosa::Choice {
    Steps steps;
    const char* source;
};

Pcosa::Pcosa()
    : SmallProductCode("pcosa", "corrects any 3 flips, and every edge-connected 4 within 3x3", 3,
                       false),
      line_checks_(line_check_columns(line_code())),
      chosen_steps_(Sind::variety) {
    add_caveat(
        "a reconstruction of the paper's decoder, which corrects more than the paper reports "
        "(94.9% of 4 flips against 82.7%), so its results favour PCoSA");
    for (unsigned index = 0; index < Sind::variety; ++index)
        chosen_steps_[index] = choose(Sind(index)).steps;
}

inline Pcosa::Syndromes Pcosa::syndromes_of(std::uint64_t cells) const {
    const std::uint64_t failing = line_checks_.of_bytes<8>(cells);
    const auto byte = [&](unsigned index) { return static_cast<unsigned>(row_in(failing, index)); };
    return {byte(0) | byte(1) | byte(2), byte(3), byte(4) | byte(5) | byte(6), byte(7)};
}

Pcosa::Choice Pcosa::choose(const Sind& sind) {
    const auto [sc1, sp1, sc2, sp2] = sind.counts;
    if (sc1 != 0 && sp1 != 0 && sc2 != 0 && sp2 != 0) {
        // The paper's equations 31 to 33.
        const unsigned rows = std::max(sc1, sp1);
        const unsigned columns = std::max(sc2, sp2);
        for (const SizeRule& rule : size_rules) {
            if (rule.rows == rows && rule.columns == columns && sind.meets(rule.needs)) {
                return {rule.steps, rule.source};
            }
        }
    } else {
        for (const SindRule& rule : sind_rules) {
            if (std::equal(sind.counts.begin(), sind.counts.end(), rule.sind.begin(), count_fits)) {
                return {rule.steps, rule.source};
            }
        }
    }
    return {default_steps, "the default"};
}

inline std::uint64_t Pcosa::flips_of(Step step, std::uint64_t cells) const {
    if (step == Step::none) return 0;
    if (step == Step::hamming_rows) return single_errors(cells, 0, row_bits);
    if (step == Step::hamming_columns) return transposed(single_errors(transposed(cells), 0, 8));

    const Syndromes now = syndromes_of(cells);
    switch (step) {
        case Step::sc1_by_sp2: return crossing(now.sc1, now.sp2);
        case Step::sp1_by_sc2: return crossing(now.sp1, now.sc2);
        case Step::sp1_by_sp2: return crossing(now.sp1, now.sp2);
        case Step::upper_of_double: return crossing(first_line(now.sp1), now.double_columns());
        case Step::lower_of_double:
            return crossing(now.sp1 ^ first_line(now.sp1), now.double_columns());
        default: return crossing(first_line_and_next(now.sc1), first_line_and_next(now.sc2));
    }
}

Decoded Pcosa::decode(const Bits& cells) const {
    const std::uint64_t stored = cells.limb(0);
    std::uint64_t mended = stored ^ single_errors(stored, first_c2_row, pcosa_p2_row);
    const auto [first, second] = chosen_steps_[Sind(syndromes_of(mended)).index()];
    mended ^= flips_of(first, mended);
    mended ^= flips_of(second, mended);
    return judged(stored, mended);
}

[[gnu::flatten]] void Pcosa::decode_batch(DecodeBatch& batch) const {
    decode_inline(*this, batch);
}

std::vector<DecodeStep> Pcosa::explain(const Bits& cells) const {
    std::uint64_t mended = cells.limb(0);
    std::vector<DecodeStep> steps;
    const auto take = [&](const char* title, std::uint64_t flips) {
        steps.push_back({title, {syndromes_of(mended).text()}, Bits(flips)});
        mended ^= flips;
    };
    take("Hamming on the C2 rows", single_errors(mended, first_c2_row, pcosa_p2_row));

    const Syndromes found = syndromes_of(mended);
    const Choice choice = choose(Sind(found));
    steps.push_back({"choice of rule",
                     {concat("sind [", weight(found.sc1), ' ', weight(found.sp1), ' ',
                             weight(found.sc2), ' ', weight(found.sp2), ']'),
                      concat("rule: ", choice.source)},
                     {}});
    for (const Step step : choice.steps) {
        if (step != Step::none) take(step_name(step), flips_of(step, mended));
    }
    steps.push_back(describe_flag(cells.limb(0), mended));
    return steps;
}

}  // namespace mbusim
