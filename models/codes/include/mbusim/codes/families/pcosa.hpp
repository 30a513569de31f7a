#pragma once

#include <array>
#include <cstdint>

#include <mbusim/codes/families/common/product_code.hpp>

namespace mbusim {

/// `pcosa-64-16`, a reconstruction of the paper's decoder: mend the C2 rows with SEC-DED, count the
/// four syndromes, and take the steps that its tables give for those counts. The paper leaves gaps,
/// and with ours filled in it corrects more of 4 to 7 flips than the paper reports.
///
/// SC1 and SP1 are the rows whose Hamming checks and whose parity fail, SC2 and SP2 the columns,
/// of all eight. A line with SC but not SP has a double error. sind counts [SC1, SP1, SC2, SP2].
class Pcosa final : public SmallProductCode {
public:
    /// Cells to flip, from syndromes that are taken afresh for each step.
    enum class Step : std::uint8_t {
        none,
        hamming_rows,     ///< SEC-DED on the four data rows
        hamming_columns,  ///< SEC-DED on all columns
        sc1_by_sp2,       ///< where SC1's rows cross SP2's columns
        sp1_by_sc2,
        sp1_by_sp2,
        square,           ///< the 2x2 cells from SC1's first row and SC2's first column on
        upper_of_double,  ///< where SP1's first row crosses the columns with a double error
        lower_of_double,  ///< the same for SP1's other rows
    };
    using Steps = std::array<Step, 2>;

    /// In a rule's sind, any count but 0.
    static constexpr unsigned some = 9;

    /// A row of the paper's tables for a sind that has a zero. The first rule that fits applies.
    struct SindRule {
        std::array<unsigned, 4> sind;
        Steps steps;
        const char* source;
    };

    enum class Needs : std::uint8_t { nothing, double_row, double_column };

    /// A row of its table 3, for a sind that has none. The error's size is taken as
    /// max(sC1, sP1) rows by max(sC2, sP2) columns. The first rule that fits applies.
    struct SizeRule {
        unsigned rows;
        unsigned columns;
        Needs needs;
        Steps steps;
        const char* source;
    };

    static constexpr std::array<SindRule, 8> sind_rules{{
        {{0, 1, 3, 3}, {Step::sp1_by_sp2}, "pattern 21"},
        {{0, 2, 3, 2}, {Step::lower_of_double, Step::sp1_by_sp2}, "pattern 33"},
        {{some, 0, some, 0}, {Step::square}, "pattern 36"},
        {{1, 0, 2, 2}, {Step::sc1_by_sp2}, "patterns 2 and 5"},
        {{some, 0, some, some}, {Step::hamming_columns, Step::sp1_by_sc2}, "pattern 34"},
        {{some, some, 0, some}, {Step::sp1_by_sp2}, "pattern 14"},
        {{some, some, 1, 0}, {Step::sp1_by_sc2}, "patterns 3 and 4"},
        {{some, some, some, 0}, {Step::hamming_rows, Step::sc1_by_sp2}, "pattern 35"},
    }};
    static constexpr std::array<SizeRule, 6> size_rules{{
        {1, 2, Needs::nothing, {Step::hamming_columns}, "1x2"},
        {1, 3, Needs::nothing, {Step::hamming_columns}, "1x3"},
        {2,
         2,
         Needs::double_row,
         {Step::hamming_columns, Step::hamming_rows},
         "2x2 with a double error in a row"},
        {2,
         3,
         Needs::double_column,
         {Step::upper_of_double, Step::hamming_columns},
         "2x3 with a double error in a column"},
        {2, 3, Needs::nothing, {Step::hamming_columns}, "2x3"},
        // Ours. The paper expects only single errors in a 3x2's rows, which an upright T has not.
        {3,
         2,
         Needs::double_row,
         {Step::hamming_columns, Step::hamming_rows},
         "3x2 with a double error in a row (not in the paper)"},
    }};
    /// Table 3's last row, which its rows 1x1, 2x1, 3x1, 3x2 and 3x3 repeat.
    static constexpr Steps default_steps{Step::hamming_rows};

    /// The C2 rows, which are mended first, are those from here to before the last.
    static constexpr unsigned first_c2_row = row_bits;

    Pcosa();

    Decoded decode(const Bits& cells) const override;
    void decode_batch(DecodeBatch& batch) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;
    std::optional<Circuit> circuit() const override;

private:
    struct Syndromes;
    struct Sind;
    struct Choice;

    Syndromes syndromes_of(std::uint64_t cells) const;
    static Choice choose(const Sind& sind);
    std::uint64_t flips_of(Step step, std::uint64_t cells) const;

    XorMap line_checks_;
    std::vector<Steps> chosen_steps_;  ///< what choose() gives, by Sind::index()
};

inline std::shared_ptr<Pcosa> make_pcosa() {
    return std::make_shared<Pcosa>();
}

}  // namespace mbusim
