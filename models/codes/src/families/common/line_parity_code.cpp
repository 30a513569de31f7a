#include <mbusim/codes/families/common/line_parity_code.hpp>

#include <mbusim/base/input_error.hpp>

#include "family.hpp"

namespace mbusim {
namespace {

constexpr std::array<const char*, 4> line_prefixes{"H", "V", "Dg", "Ad"};
constexpr std::array<const char*, 4> line_kinds{"rows", "columns", "diagonals", "anti-diagonals"};

std::array<unsigned, 4> lines_through(unsigned bit, unsigned rows) {
    const unsigned row = bit / (64 / rows);
    const unsigned column = bit % (64 / rows);
    return {row, column, column + rows - 1 - row, column + row};
}

std::array<unsigned, 4> line_counts(unsigned rows) {
    const unsigned columns = 64 / rows;
    return {rows, columns, rows + columns - 1, rows + columns - 1};
}

/// Each data row ends in its H cell. The other parities follow in rows of the same length, V first.
Grid line_parity_grid(unsigned rows, unsigned direction_count) {
    if (rows != 2 && rows != 4 && rows != 8) {
        throw InputError("", concat("the data cannot be laid out in ", rows, " rows"),
                         "use 2, 4 or 8");
    }
    const unsigned columns = 64 / rows;
    std::vector<Grid::Row> parts;
    for (unsigned row = 0; row < rows; ++row) {
        parts.push_back(
            row_of({numbered("D", row * columns, columns), numbered(line_prefixes[0], row, 1)}));
    }
    for (unsigned direction = 1; direction < direction_count; ++direction) {
        parts.push_back(numbered(line_prefixes.at(direction), 0, line_counts(rows)[direction]));
    }
    return Grid::wrapped(row_of(parts), columns + 1);
}

}  // namespace

LineParityCode::LineParityCode(const std::string& family, std::string guarantee,
                               unsigned corrects_any, unsigned data_rows, unsigned direction_count)
    : Code(correcting_any(corrects_any,
                          {code_name(family, line_parity_grid(data_rows, direction_count)),
                           std::move(guarantee)}),
           line_parity_grid(data_rows, direction_count)),
      data_rows_(data_rows) {
    for (unsigned direction = 0; direction < direction_count; ++direction) {
        Direction& lines = directions_.emplace_back();
        for (const std::string& name :
             numbered(line_prefixes[direction], 0, line_counts(data_rows)[direction])) {
            lines.push_back({0, grid().find(name)});
        }
        std::vector<std::uint64_t> columns;
        for (unsigned bit = 0; bit < k(); ++bit) {
            const unsigned line = lines_through(bit, data_rows)[direction];
            lines[line].data |= std::uint64_t{1} << bit;
            columns.push_back(std::uint64_t{1} << line);
        }
        parities_.emplace_back(columns);
    }
}

LineParityCode::Syndromes LineParityCode::parities_of(std::uint64_t data) const {
    Syndromes parities{};
    for (unsigned direction = 0; direction < parities_.size(); ++direction) {
        parities[direction] = parities_[direction](data);
    }
    return parities;
}

LineParityCode::Syndromes LineParityCode::syndromes_of(const Bits& cells,
                                                       std::uint64_t data) const {
    Syndromes syndromes = parities_of(data);
    for (unsigned row = 0; row < data_rows_; ++row) {
        syndromes[0] ^= std::uint64_t{cells.test(directions_[0][row].cell)} << row;
    }
    for (unsigned direction = 1; direction < directions_.size(); ++direction) {
        const Direction& lines = directions_[direction];
        syndromes[direction] ^=
            cells.field(lines.front().cell, static_cast<unsigned>(lines.size()));
    }
    return syndromes;
}

Bits LineParityCode::encode(const Bits& data) const {
    Bits cells = grid().place(data);
    const Syndromes parities = parities_of(data.limb(0));
    for (unsigned row = 0; row < data_rows_; ++row) {
        cells.set_field(directions_[0][row].cell, 1, parities[0] >> row);
    }
    for (unsigned direction = 1; direction < directions_.size(); ++direction) {
        const Direction& lines = directions_[direction];
        cells.set_field(lines.front().cell, static_cast<unsigned>(lines.size()),
                        parities[direction]);
    }
    return cells;
}

DecodeStep LineParityCode::describe(const Syndromes& syndromes) const {
    DecodeStep step{"syndromes", {}, {}};
    for (unsigned direction = 0; direction < directions_.size(); ++direction) {
        Bits failing;
        for (const unsigned line : Bits(syndromes[direction]).positions())
            failing.set(directions_[direction][line].cell);
        step.notes.push_back(
            concat("failing ", line_kinds[direction], ": ", grid().names_of(failing)));
    }
    return step;
}

}  // namespace mbusim
