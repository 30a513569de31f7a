#include <algorithm>
#include <boost/algorithm/string/join.hpp>

#include <mbusim/codes/bursts.hpp>

#include "reading.hpp"

namespace mbusim::code_file {
namespace {

/// A row as 0s and 1s alone. Spaces may group them, and a list of numbers will do too.
std::string digits_of_row(const Entry& row) {
    std::string digits;
    if (row.node().is_array()) {
        for (const Entry& item : row.items("[1, 1, 0]")) digits += "01"[item.whole_number(0, 1)];
        return digits;
    }
    const std::string text = row.text(R"("1101100")");
    for (const char letter : text) {
        if (letter == '0' || letter == '1') {
            digits += letter;
        } else if (letter != ' ' && letter != '\t') {
            row.refuse(
                concat("cell ", digits.size(), " of the row ", quote(text), " is neither 0 nor 1"),
                "write a 0 or a 1 for each cell");
        }
    }
    return digits;
}

Bits read_row(const Entry& row, std::size_t cell_count) {
    const std::string digits = digits_of_row(row);
    if (digits.size() > Bits::capacity) {
        row.refuse(concat("a codeword of ", digits.size(), " cells is too large"),
                   concat("use at most ", Bits::capacity));
    }
    if (digits.size() != cell_count) {
        row.refuse(concat("this row has ", digits.size(), " cells, but the first has ", cell_count),
                   "make all rows equally long");
    }
    Bits bits;
    for (unsigned cell = 0; cell < digits.size(); ++cell) bits.set(cell, digits[cell] == '1');
    if (!bits.any()) row.refuse("this row has no 1, so it checks nothing", "remove it");
    return bits;
}

/// Cells that could be the check cells, by Gaussian elimination. Refuses a row that others imply.
std::vector<unsigned> pivot_cells(std::vector<Bits> rows, const std::vector<Entry>& entries) {
    std::vector<unsigned> pivots;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        for (std::size_t above = 0; above < row; ++above) {
            if (rows[row].test(pivots[above])) rows[row] ^= rows[above];
        }
        if (!rows[row].any()) {
            entries[row].refuse(concat("row ", row, " (from 0) depends on the rows above it"),
                                "remove it, which leaves the code as it is");
        }
        pivots.push_back(rows[row].positions().back());
    }
    return pivots;
}

/// For each row, the last cell that it alone checks; nothing if some row has none.
std::optional<std::vector<unsigned>> unit_columns(const std::vector<Bits>& rows) {
    std::vector<unsigned> column_ones(Bits::capacity);
    for (const Bits& row : rows) {
        for (const unsigned cell : row.positions()) ++column_ones[cell];
    }
    std::vector<unsigned> units;
    for (const Bits& row : rows) {
        const std::vector<unsigned> cells = row.positions();
        const auto unit = std::find_if(cells.rbegin(), cells.rend(),
                                       [&](unsigned cell) { return column_ones[cell] == 1; });
        if (unit == cells.rend()) return std::nullopt;
        units.push_back(*unit);
    }
    return units;
}

std::vector<unsigned> read_check_cells(const Entry& list, std::size_t rows, std::size_t cells) {
    std::vector<unsigned> checks;
    for (const Entry& item : list.items("[4, 5, 6]")) {
        const auto cell = static_cast<unsigned>(item.whole_number(0, cells - 1));
        if (std::count(checks.begin(), checks.end(), cell) != 0) {
            item.refuse(concat("cell ", cell, " is listed twice"), "list each check cell once");
        }
        checks.push_back(cell);
    }
    if (checks.size() != rows) {
        list.refuse(concat(checks.size(), " check cells for the ", rows, " rows of h"),
                    "give a check cell for each row");
    }
    return checks;
}

[[noreturn]] void ask_for_check_cells(const Entry& h, std::vector<unsigned> possible) {
    std::sort(possible.begin(), possible.end());
    std::vector<std::string> numbers;
    numbers.reserve(possible.size());
    for (const unsigned cell : possible) numbers.push_back(std::to_string(cell));
    h.refuse("some row has no unit column, so the check cells are not known",
             "name them, for example with check_cells = [" + boost::join(numbers, ", ") + "]");
}

}  // namespace

Matrix read_matrix(const Section& file) {
    const std::string example = R"(["1101100", "1011010", "0111001"])";
    const Entry h = file.required("h", example);
    const std::vector<Entry> entries = h.items(example);
    if (entries.empty()) h.refuse("the matrix has no row", "write it as " + example);

    const std::size_t n = digits_of_row(entries.front()).size();
    std::vector<Bits> rows;
    rows.reserve(entries.size());
    for (const Entry& row : entries) rows.push_back(read_row(row, n));
    if (rows.size() >= n) {
        h.refuse(concat(rows.size(), " rows for ", n, " cells leave no data cell"),
                 "give a row for each check, with a digit for each cell");
    }
    const std::vector<unsigned> pivots = pivot_cells(rows, entries);

    const auto listed = file.find("check_cells");
    const auto checks = listed ? read_check_cells(*listed, rows.size(), n) : unit_columns(rows);
    if (!checks) ask_for_check_cells(h, pivots);

    const auto columns = file.find("columns");
    const auto width = static_cast<unsigned>(columns ? columns->whole_number(1, n) : n);
    return {rows, Grid::wrapped(linear_cell_names(static_cast<unsigned>(n), *checks), width)};
}

}  // namespace mbusim::code_file
