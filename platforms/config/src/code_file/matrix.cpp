// A code file's matrix, in each of the ways that it may be given.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/erase.hpp>

#include <mbusim/base/parsing.hpp>
#include <mbusim/text/words.hpp>

#include "entry.hpp"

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

/// A mask as RTL or C has it.
struct Mask {
    Bits bits;
    std::optional<unsigned> width;
};

Mask read_mask(const Entry& entry) {
    const std::string example = R"("39'h012606BD25" or "0x012606BD25")";
    if (const auto number = entry.node().value_exact<std::int64_t>(); number && *number >= 0) {
        return {Bits(static_cast<std::uint64_t>(*number))};
    }
    const std::string written = entry.text(example);
    const std::string text =
        lower_case(boost::erase_all_copy(boost::erase_all_copy(written, "_"), " "));
    const std::size_t tick = text.find('\'');
    const bool sized = tick != text.npos;
    const std::string base = sized                     ? text.substr(tick + 1, 1)
                             : starts_with(text, "0x") ? "h"
                             : starts_with(text, "0b") ? "b"
                                                       : "";
    const std::string digits = text.substr(std::min(text.size(), sized ? tick + 2 : 2));
    const unsigned digit_bits = base == "h" ? 4 : 1;
    Mask mask{{}, sized ? number_in<unsigned>(text.substr(0, tick)) : std::nullopt};
    bool readable =
        (base == "h" || base == "b") && !digits.empty() && (mask.width || !sized || tick == 0);
    for (std::size_t index = 0; readable && index < digits.size(); ++index) {
        const auto digit =
            number_in<unsigned>(digits.substr(digits.size() - 1 - index, 1), 1 << digit_bits);
        readable = digit == 0U || (digit && index < Bits::capacity / digit_bits);
        if (readable && *digit != 0)
            mask.bits.set_field(static_cast<unsigned>(index) * digit_bits, digit_bits, *digit);
    }
    if (!readable)
        entry.refuse("cannot read " + quote(written) + " as a mask of up to 1024 bits",
                     "write it as " + example);
    return mask;
}

/// An encoder's masks cover the data, and at most the check bits before their own.
void append_missing_identity(std::vector<Bits>& rows, unsigned data_bits) {
    for (unsigned row = 0; row < rows.size(); ++row) {
        if (rows[row].truncated(data_bits + row) != rows[row]) return;
    }
    for (unsigned row = 0; row < rows.size(); ++row) rows[row].set(data_bits + row);
}

unsigned read_data_bits(const Entry& entry, std::size_t rows) {
    return static_cast<unsigned>(
        entry.whole_number(1, Bits::capacity - std::min<std::size_t>(rows, Bits::capacity)));
}

Matrix read_masks(const std::vector<Entry>& entries, const Entry& data_bits) {
    const unsigned data = read_data_bits(data_bits, entries.size());
    const auto cells = static_cast<unsigned>(data + entries.size());
    const std::string size =
        concat(data, " data bits and ", entries.size(), " masks make ", cells, " cells");
    const char* cure = "give a mask for each check bit, and check data_bits";
    Matrix matrix{{}, cells};
    for (const Entry& entry : entries) {
        const auto [bits, width] = read_mask(entry);
        if (width && *width != data && *width != cells)
            entry.refuse(concat("this mask is ", *width, " bits wide, but ", size), cure);
        if (!bits.any()) entry.refuse("this mask has no 1, so it checks nothing", "remove it");
        if (const unsigned top = bits.positions().back(); top >= width.value_or(cells)) {
            entry.refuse(concat("this mask has bit ", top, " set, but ",
                                width ? concat("it is ", *width, " bits wide") : size),
                         cure);
        }
        matrix.rows.push_back(bits);
    }
    append_missing_identity(matrix.rows, data);
    return matrix;
}

Matrix read_rows(const std::vector<Entry>& entries, const std::optional<Entry>& data_bits) {
    Matrix matrix{{}, digits_of_row(entries.front()).size()};
    for (const Entry& row : entries) matrix.rows.push_back(read_row(row, matrix.cells));
    if (!data_bits) return matrix;
    const unsigned data = read_data_bits(*data_bits, entries.size());
    if (matrix.cells != data && matrix.cells != data + entries.size()) {
        data_bits->refuse(
            concat(entries.size(), " rows of ", matrix.cells, " cells do not suit ", data,
                   " data bits"),
            "the rows must span the data alone, or the data and a check bit for each row");
    }
    matrix.cells = data + entries.size();
    append_missing_identity(matrix.rows, data);
    return matrix;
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
    std::sort(pivots.begin(), pivots.end());
    return pivots;
}

std::vector<unsigned> column_weights(const std::vector<Bits>& rows) {
    std::vector<unsigned> ones(Bits::capacity);
    for (const Bits& row : rows) {
        for (const unsigned cell : row.positions()) ++ones[cell];
    }
    return ones;
}

/// For each row, the last cell that it alone checks; nothing if some row has none.
std::optional<std::vector<unsigned>> unit_columns(const std::vector<Bits>& rows) {
    const std::vector<unsigned> column_ones = column_weights(rows);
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
    std::vector<unsigned> checks = read_cells(list, cells, "[4, 5, 6]");
    if (checks.size() != rows) {
        list.refuse(concat(checks.size(), " check cells for the ", rows, " rows of h"),
                    "give a check cell for each row");
    }
    return checks;
}

/// RTL gives each check bit as a mask over the data alone. Such rows lack their unit columns, and
/// read as a whole matrix they would make a smaller code than their author has.
void refuse_encoder_masks(const Entry& h, const std::vector<Bits>& rows, std::size_t width) {
    std::vector<unsigned> ones = column_weights(rows);
    ones.resize(width);
    if (*std::min_element(ones.begin(), ones.end()) < 2) return;
    const auto checks = static_cast<unsigned>(rows.size());
    h.refuse(
        concat("no column has a single 1, so these ", checks,
               " rows look like an encoder's masks over ", width,
               " data bits, without the identity columns of their check bits"),
        concat(
            "for the (", width + checks, ',', width, ") code, add data_bits = ", width,
            " in a code file, which appends those; "
            "only if the rows already span data and check bits, list the latter in check_cells"));
}

[[noreturn]] void ask_for_check_cells(const Entry& h, const std::vector<unsigned>& possible,
                                      std::size_t cells) {
    h.refuse(
        "some row has no unit column, so the check cells are not known",
        fmt::format("for a ({0},{1}) code name them, for example with check_cells = [{2}]; but if "
                    "the rows are masks over {0} data bits, add data_bits = {0}",
                    cells, cells - possible.size(), fmt::join(possible, ", ")));
}

}  // namespace

Matrix read_matrix(const Section& file, const Entry& list, bool is_bare) {
    const bool has_masks = list.key() == "masks";
    const std::string example =
        has_masks ? R"(["7'h1b", "7'h2d", "7'h4e"])" : R"(["1101100", "1011010", "0111001"])";
    const std::vector<Entry> entries = list.items(example);
    if (entries.empty()) list.refuse("the matrix has no row", "write it as " + example);
    const auto data_bits = file.find("data_bits");
    Matrix matrix =
        has_masks
            ? read_masks(entries, file.required("data_bits", "32, or what the data's width is"))
            : read_rows(entries, data_bits);
    const std::vector<Bits>& rows = matrix.rows;
    if (rows.size() >= matrix.cells) {
        list.refuse(concat(rows.size(), " rows for ", matrix.cells, " cells leave no data cell"),
                    "give a row for each check, with a digit for each cell; the matrix may need "
                    "transposing");
    }
    const auto listed = file.find("check_cells");
    if (!listed && !data_bits) refuse_encoder_masks(list, rows, matrix.cells);
    const std::vector<unsigned> pivots = pivot_cells(rows, entries);
    const auto known =
        listed ? read_check_cells(*listed, rows.size(), matrix.cells) : unit_columns(rows);
    const bool data_comes_first = data_bits && pivots.front() + rows.size() == matrix.cells;
    if (!known && !data_comes_first && !is_bare) ask_for_check_cells(list, pivots, matrix.cells);
    matrix.check_cells = known.value_or(pivots);
    matrix.check_cells_guessed = !known && !data_comes_first;
    return matrix;
}

}  // namespace mbusim::code_file
