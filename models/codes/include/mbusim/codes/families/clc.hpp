#pragma once

#include <array>
#include <cstdint>

#include <mbusim/codes/code.hpp>
#include <mbusim/codes/families/common/hamming_row.hpp>

namespace mbusim {

enum class ClcMode {
    standard,  ///< CLC-S: one pass
    extended,  ///< CLC-E: always two, in one combinational path
    adaptive,  ///< CLC-A: a second, one clock later, when the first sets EXTEND
};

/// The Column Line Code: rows of extended Hamming, over a last row of column parities.
class Clc final : public Code {
public:
    /// `data_rows` rows (2 to 4) of `row_bits` data bits (4 or 8).
    Clc(ClcMode mode, unsigned data_rows, unsigned row_bits);

    Bits encode(const Bits& data) const override;
    Decoded decode(const Bits& cells) const override;
    void decode_batch(DecodeBatch& batch) const override;
    std::vector<DecodeStep> explain(const Bits& cells) const override;
    std::optional<Circuit> circuit() const override;

    ClcMode mode() const { return mode_; }
    unsigned data_rows() const { return data_rows_; }
    const HammingRow& row_code() const { return row_code_; }

    /// The decoder's parts, for a clocked model: the cells after one pass, whether these cells
    /// set EXTEND, and whether they raise the failure flag when no pass is left.
    Bits after_pass(const Bits& cells) const;
    bool sets_extend(const Bits& cells) const;
    bool raises_flag(const Bits& cells) const;

private:
    static constexpr unsigned most_data_rows = 4;
    struct Rows;
    struct Syndromes;

    Rows rows_of(const Bits& cells) const;
    Bits cells_of(const Rows& rows) const;
    Syndromes syndromes_of(const Rows& rows) const;
    std::uint64_t lone_correction(const Syndromes& syndromes, unsigned row) const;
    std::uint64_t corrections(const Syndromes& syndromes) const;
    static bool sets_extend(const Syndromes& syndromes);
    bool raises_flag(const Syndromes& syndromes) const;
    std::vector<std::string> describe(const Syndromes& syndromes) const;

    ClcMode mode_;
    unsigned data_rows_;
    HammingRow row_code_;
    unsigned row_length_;
    std::uint64_t row_cells_;       ///< a mask of the first row
    std::uint64_t data_row_cells_;  ///< and of all the data rows
    std::array<std::uint64_t, most_data_rows> data_bits_of_row_{};
    std::vector<std::uint8_t> row_syndromes_;  ///< for every value of a row: SC << 1 | SPr
    /// For each data row and each of its syndromes, the cell that Hamming flips.
    std::array<std::array<std::uint64_t, 32>, most_data_rows> hamming_flips_{};
};

inline std::shared_ptr<Clc> make_clc(ClcMode mode, unsigned data_rows, unsigned row_bits) {
    return std::make_shared<Clc>(mode, data_rows, row_bits);
}

}  // namespace mbusim
