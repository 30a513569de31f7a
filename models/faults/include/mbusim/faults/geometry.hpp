#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace mbusim {

enum class Layout {
    tile,  ///< a codeword occupies its own grid, as the two-dimensional codes' papers assume
    line,  ///< its cells lie in order along one word line, as in a compiled SRAM macro
};

/// A stored cell, by codeword (in address order) and by number within it.
struct CellAddress {
    std::uint64_t codeword = 0;
    unsigned cell = 0;

    friend bool operator==(const CellAddress& left, const CellAddress& right) {
        return left.codeword == right.codeword && left.cell == right.cell;
    }
};

/// A place in the physical array, or beyond its edge.
struct Position {
    std::int64_t row = 0;
    std::int64_t column = 0;
};

/// How words are dealt out to the banks: `stride_words` to each in turn.
struct Banks {
    unsigned bank_of(std::uint64_t word) const {
        return count == 1 ? 0 : static_cast<unsigned>(word / stride_words % count);
    }
    /// A word's number within its bank.
    std::uint64_t place_of(std::uint64_t word) const {
        return count == 1 ? word : word / stride_words / count * stride_words + word % stride_words;
    }
    std::uint64_t word_at(unsigned bank, std::uint64_t place) const {
        if (count == 1) return place;
        return (place / stride_words * count + bank) * stride_words + place % stride_words;
    }

    unsigned count = 1;
    std::uint64_t stride_words = 1;
};

/// Where each cell of a bank lies. Codewords stand side by side in address order,
/// `codewords_per_row` to a row, and each group of `interleave` codewords alternates column by
/// column.
class Geometry {
public:
    static constexpr unsigned most_interleave = 1024;

    /// `row_lengths` describes the code's grid. Without `codewords_per_row`, the array is as
    /// nearly square as a power of two of groups makes it. Throws InputError.
    Geometry(const std::vector<unsigned>& row_lengths, std::uint64_t codewords, Layout layout,
             unsigned interleave = 1,
             std::optional<std::uint64_t> codewords_per_row = std::nullopt);

    std::uint64_t codewords() const { return codewords_; }
    unsigned cells_per_codeword() const { return static_cast<unsigned>(offsets_.size()); }
    std::uint64_t cell_count() const { return codewords_ * cells_per_codeword(); }
    unsigned interleave() const { return interleave_; }
    std::uint64_t codewords_per_row() const { return codewords_per_row_; }

    /// The box around one codeword, before interleaving spreads its columns.
    unsigned codeword_height() const { return static_cast<unsigned>(row_lengths_.size()); }
    unsigned codeword_width() const { return width_; }

    /// The box around the whole array.
    std::uint64_t rows() const;
    std::uint64_t columns() const { return codewords_per_row_ * width_; }

    Position position_of(CellAddress address) const;
    /// Nothing beyond the edge, or where a short row of the grid leaves a gap.
    std::optional<CellAddress> cell_at(Position position) const;

private:
    std::uint64_t squarest_row() const;

    std::vector<unsigned> row_lengths_;
    std::vector<unsigned> row_starts_;
    std::vector<Position> offsets_;  ///< of each cell within its codeword's box
    unsigned width_ = 0;
    std::uint64_t codewords_;
    unsigned interleave_;
    std::uint64_t codewords_per_row_ = 0;
};

}  // namespace mbusim
