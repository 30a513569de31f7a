#pragma once

#include <array>
#include <cstdint>

#include <mbusim/codes/code.hpp>
#include <mbusim/codes/xor_map.hpp>

namespace mbusim {

/// 64 data bits as a rectangle, with a parity cell for each of its lines in three or four
/// directions: rows (H), columns (V), diagonals (Dg) and anti-diagonals (Ad). The families that
/// derive from it add a decoder.
class LineParityCode : public Code {
public:
    struct Line {
        std::uint64_t data;  ///< the data bits on it
        unsigned cell;       ///< where their parity is stored
    };
    using Direction = std::vector<Line>;

    Bits encode(const Bits& data) const final;

    unsigned data_rows() const { return data_rows_; }
    unsigned data_columns() const { return 64 / data_rows_; }
    /// The data bit at (row, column) is on line `row` of the first direction, `column` of the
    /// second, `column + data_rows() - 1 - row` of the third and `column + row` of the fourth.
    const std::vector<Direction>& directions() const { return directions_; }

protected:
    /// For each direction, bit i is set if line i fails.
    using Syndromes = std::array<std::uint64_t, 4>;

    /// Throws InputError unless `data_rows` is 2, 4 or 8.
    LineParityCode(const std::string& family, std::string guarantee, unsigned corrects_any,
                   unsigned data_rows, unsigned direction_count);

    Syndromes parities_of(std::uint64_t data) const;
    Syndromes syndromes_of(const Bits& cells, std::uint64_t data) const;
    static unsigned failing_lines(const Syndromes& syndromes) {
        return weight(syndromes[0]) + weight(syndromes[1]) + weight(syndromes[2]) +
               weight(syndromes[3]);
    }
    /// The first step of an explanation.
    DecodeStep describe(const Syndromes& syndromes) const;

private:
    unsigned data_rows_;
    std::vector<Direction> directions_;
    std::vector<XorMap> parities_;
};

}  // namespace mbusim
