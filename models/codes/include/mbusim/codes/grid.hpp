#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <mbusim/codes/bits.hpp>

namespace mbusim {

/// The stored cells of a codeword: named, in rows that start at column 0, and numbered in
/// row-major order. The cells named D0, D1... hold the data; all others are check cells.
class Grid {
public:
    using Row = std::vector<std::string>;

    /// Throws InputError for a repeated name, a gap in D0, D1..., or more than 1024 cells.
    explicit Grid(const std::vector<Row>& rows);

    /// The cells in rows of `columns`, the last perhaps shorter.
    static Grid wrapped(const Row& cells, unsigned columns);

    unsigned cell_count() const { return static_cast<unsigned>(names_.size()); }
    const std::vector<unsigned>& row_lengths() const { return row_lengths_; }
    /// The number of the cell at a position, which must hold one.
    unsigned cell_at(unsigned row, unsigned column) const { return row_starts_[row] + column; }

    const std::string& name_of(unsigned cell) const { return names_[cell]; }
    /// "D3 D4 C0", or "none".
    std::string names_of(const Bits& cells) const;
    /// The cell with this name, in any letter case, or with this number. Throws InputError.
    unsigned find(std::string_view name_or_number) const;

    /// Element i is the cell of Di.
    const std::vector<unsigned>& data_cells() const { return data_cells_; }
    /// The other cells, in order.
    const std::vector<unsigned>& check_cells() const { return check_cells_; }

    /// What the data cells hold, with no decoding.
    Bits data_of(const Bits& cells) const;
    /// The data in its cells, with every check cell zero.
    Bits place(const Bits& data) const;

private:
    /// Up to 64 consecutive data bits that lie in consecutive cells.
    struct DataRun {
        unsigned first_bit;
        unsigned first_cell;
        unsigned length;
    };

    void sort_cells();

    Row names_;
    std::vector<unsigned> row_lengths_;
    std::vector<unsigned> row_starts_;
    std::vector<unsigned> data_cells_;
    std::vector<unsigned> check_cells_;
    std::vector<DataRun> data_runs_;
};

/// Names such as D8, D9, D10: `count` of them, from `first` on.
Grid::Row numbered(const std::string& prefix, unsigned first, unsigned count);

/// The parts, one after the other.
Grid::Row row_of(const std::vector<Grid::Row>& parts);

}  // namespace mbusim
