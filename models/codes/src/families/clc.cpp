#include <mbusim/codes/families/clc.hpp>

#include <mbusim/base/input_error.hpp>

#include "family.hpp"

namespace mbusim {
namespace {

HammingRow::Checks clc_checks(unsigned row_bits) {
    if (row_bits == 4) return {{1, 2, 3}, {0, 2, 3}, {0, 1, 3}};
    return positional_checks(8);  // the CLC-A paper's equations 2 to 5
}

Grid clc_grid(unsigned data_rows, unsigned row_bits) {
    if (data_rows < 2 || data_rows > 4 || (row_bits != 4 && row_bits != 8)) {
        throw InputError("",
                         concat("there is no CLC with ", data_rows, " rows of ", row_bits, " bits"),
                         "use 2 to 4 rows of 4 or 8 bits");
    }
    const auto checks = static_cast<unsigned>(clc_checks(row_bits).size());
    std::vector<Grid::Row> rows;
    for (unsigned row = 0; row < data_rows; ++row) {
        rows.push_back(row_of({numbered("D", row * row_bits, row_bits),
                               numbered("C", row * checks, checks), numbered("Pr", row, 1)}));
    }
    rows.push_back(numbered("Pc", 0, row_bits + checks + 1));
    return Grid(rows);
}

Code::Description clc_description(ClcMode mode, const Grid& grid) {
    if (mode == ClcMode::standard) {
        return correcting_any(
            1, {code_name("clc-s", grid), "corrects every cluster of up to 2 cells"});
    }
    return correcting_any(mode == ClcMode::extended ? 2 : 1,
                          {code_name(mode == ClcMode::extended ? "clc-e" : "clc-a", grid),
                           "corrects every cluster of up to 3 cells"});
}

constexpr bool holds_several(std::uint32_t set) {
    return (set & (set - 1)) != 0;
}

}  // namespace

struct Clc::Rows {
    std::uint64_t data;  ///< the data rows, as they lie in the cells
    std::uint64_t pc;
};

struct Clc::Syndromes {
    std::uint32_t of_data_rows = 0;  ///< a byte for each: SC << 1 | SPr
    std::uint64_t spc = 0;
    bool pc_row_in_error = false;

    unsigned of_row(unsigned row) const { return (of_data_rows >> (8 * row)) & 0xff; }

    // Sets of data rows, each row as the top bit of its byte.
    std::uint32_t in_error() const { return (of_data_rows + 0x7f7f7f7f) & 0x80808080; }
    std::uint32_t with_sc() const { return (of_data_rows + 0x7e7e7e7e) & 0x80808080; }
    std::uint32_t with_spr() const { return (of_data_rows << 7) & 0x80808080; }
};

Clc::Clc(ClcMode mode, unsigned data_rows, unsigned row_bits)
    : Code(clc_description(mode, clc_grid(data_rows, row_bits)), clc_grid(data_rows, row_bits)),
      mode_(mode),
      data_rows_(data_rows),
      row_code_(row_bits, clc_checks(row_bits)),
      row_length_(row_code_.length() + 1),
      row_cells_(low_mask(row_length_)),
      data_row_cells_(low_mask(data_rows * row_length_)) {
    for (std::uint64_t row = 0; row >> row_length_ == 0; ++row) {
        row_syndromes_.push_back(
            static_cast<std::uint8_t>(row_code_.syndrome(row) << 1 | (parity(row) ? 1 : 0)));
    }
    for (unsigned row = 0; row < data_rows; ++row) {
        data_bits_of_row_[row] = low_mask(row_bits) << (row * row_bits);
        for (unsigned column = 0; column < row_code_.length(); ++column) {
            hamming_flips_[row][row_syndromes_[1U << column]] = std::uint64_t{1}
                                                                << grid().cell_at(row, column);
        }
    }
}

inline Clc::Rows Clc::rows_of(const Bits& cells) const {
    const unsigned pc_start = data_rows_ * row_length_;
    const std::uint64_t pc = cells.limb(0) >> pc_start | cells.limb(1) << (64 - pc_start);
    return {cells.limb(0) & data_row_cells_, pc & row_cells_};
}

Bits Clc::cells_of(const Rows& rows) const {
    Bits cells(rows.data);
    cells.set_field(data_rows_ * row_length_, row_length_, rows.pc);
    return cells;
}

inline Clc::Syndromes Clc::syndromes_of(const Rows& rows) const {
    Syndromes syndromes{0, rows.pc, row_syndromes_[rows.pc] != 0};
    // A row that the code lacks reads as zero, which is a valid row.
    std::uint64_t rest = rows.data;
    for (unsigned row = 0; row < most_data_rows; ++row, rest >>= row_length_) {
        const std::uint64_t cells = rest & row_cells_;
        syndromes.of_data_rows |= std::uint32_t{row_syndromes_[cells]} << (8 * row);
        syndromes.spc ^= cells;
    }
    return syndromes;
}

/// The paper's correction table, for the only data row that is in error.
inline std::uint64_t Clc::lone_correction(const Syndromes& syndromes, unsigned row) const {
    const unsigned of_row = syndromes.of_row(row);
    const bool sc_and_spr = of_row > 1 && (of_row & 1) != 0;
    // SPc is the whole of an odd error if, read as a row, it has the same SC and SPr.
    const bool takes_spc = !sc_and_spr || row_syndromes_[syndromes.spc] == of_row;
    return takes_spc ? syndromes.spc << (row * row_length_) : hamming_flips_[row][of_row];
}

/// What one pass flips in the data rows.
inline std::uint64_t Clc::corrections(const Syndromes& syndromes) const {
    // SPc cannot tell two rows apart, so only a lone row may use it.
    if (is_power_of_two(syndromes.in_error())) {
        return lone_correction(syndromes, lowest_bit(syndromes.in_error()) / 8);
    }
    std::uint64_t flips = 0;
    for (unsigned row = 0; row < most_data_rows; ++row)
        flips |= hamming_flips_[row][syndromes.of_row(row)];
    return flips;
}

inline bool Clc::sets_extend(const Syndromes& syndromes) {
    const bool even_error = (syndromes.with_sc() & ~syndromes.with_spr()) != 0;
    // Counting the Pc row is what lets CLC-A match CLC-E on clusters of three.
    return even_error && (holds_several(syndromes.in_error()) || syndromes.pc_row_in_error);
}

/// The paper has no failure flag. This one raises no false alarm on a cluster of up to 3 cells.
inline bool Clc::raises_flag(const Syndromes& syndromes) const {
    const bool data_column_fails = (syndromes.spc & data_bits_of_row_[0]) != 0;
    return holds_several(syndromes.with_sc()) || (syndromes.in_error() != 0 && data_column_fails);
}

Bits Clc::encode(const Bits& data) const {
    const unsigned width = row_code_.data_bits();
    Rows rows{};
    for (unsigned row = 0; row < data_rows_; ++row) {
        const std::uint64_t cells = row_code_.encode_extended(data.field(row * width, width));
        rows.data |= cells << (row * row_length_);
        rows.pc ^= cells;
    }
    return cells_of(rows);
}

Decoded Clc::decode(const Bits& cells) const {
    Rows rows = rows_of(cells);
    Syndromes syndromes = syndromes_of(rows);
    const bool clean = syndromes.of_data_rows == 0 && syndromes.spc == 0;
    const bool extended = mode_ == ClcMode::adaptive && sets_extend(syndromes);
    const unsigned passes = mode_ == ClcMode::extended || extended ? 2 : 1;
    for (unsigned pass = 0; pass < passes; ++pass) {
        rows.data ^= corrections(syndromes);
        syndromes = syndromes_of(rows);
    }
    std::uint64_t data = 0;
    for (const std::uint64_t bits : data_bits_of_row_) {
        data |= rows.data & bits;
        rows.data >>= row_length_ - row_code_.data_bits();  // closes the gap of the row's checks
    }
    const Status status = raises_flag(syndromes) ? Status::uncorrectable : Status::corrected;
    return {Bits(data), clean ? Status::clean : status, passes, extended};
}

[[gnu::flatten]] void Clc::decode_batch(DecodeBatch& batch) const {
    decode_inline(*this, batch);
}

Bits Clc::after_pass(const Bits& cells) const {
    return cells ^ Bits(corrections(syndromes_of(rows_of(cells))));
}

bool Clc::sets_extend(const Bits& cells) const {
    return sets_extend(syndromes_of(rows_of(cells)));
}

bool Clc::raises_flag(const Bits& cells) const {
    return raises_flag(syndromes_of(rows_of(cells)));
}

std::vector<std::string> Clc::describe(const Syndromes& syndromes) const {
    std::vector<std::string> notes;
    for (unsigned row = 0; row < data_rows_; ++row) {
        const unsigned sc = syndromes.of_row(row) >> 1;
        const unsigned spr = syndromes.of_row(row) & 1;
        const char* error = spr != 0 ? "  odd error" : sc != 0 ? "  even error" : "";
        notes.push_back(concat("row ", row, ": SC ", Bits(sc).binary(row_code_.check_bits()),
                               "  SPr ", spr, error));
    }
    notes.push_back("SPc " + Bits(syndromes.spc).binary(row_length_));
    return notes;
}

std::vector<DecodeStep> Clc::explain(const Bits& cells) const {
    std::vector<DecodeStep> steps;
    Bits before = cells;
    for (unsigned pass = 1; pass <= decode(cells).passes; ++pass) {
        const Bits after = after_pass(before);
        steps.push_back(
            {concat("pass ", pass), describe(syndromes_of(rows_of(before))), after ^ before});
        before = after;
    }
    if (mode_ == ClcMode::adaptive) steps[0].notes.push_back(concat("EXTEND ", sets_extend(cells)));
    steps.push_back({"failure flag", describe(syndromes_of(rows_of(before))), {}});
    steps.back().notes.emplace_back(raises_flag(before) ? "raised" : "not raised");
    return steps;
}

}  // namespace mbusim
