#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include <mbusim/codes/bursts.hpp>
#include <mbusim/faults/shape.hpp>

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

/// RTL gives each check bit as a mask over the data alone. Such rows lack their unit columns, and
/// read as a whole matrix they would make a smaller code than their author has.
void refuse_encoder_masks(const Entry& h, const std::vector<Bits>& rows, std::size_t width) {
    std::vector<unsigned> ones = column_weights(rows);
    ones.resize(width);
    if (*std::min_element(ones.begin(), ones.end()) < 2) return;
    const auto checks = static_cast<unsigned>(rows.size());
    h.refuse(concat("no column has a single 1, so these ", checks,
                    " rows look like an encoder's masks over ", width,
                    " data bits, without the identity columns of their check bits"),
             concat("for the (", width + checks, ',', width,
                    ") code, append those: ", Bits::at({0}).binary(checks),
                    " to the first row, and so on to ", Bits::at({checks - 1}).binary(checks),
                    " to the last; only if the rows already "
                    "span data and check bits, list the latter in check_cells"));
}

[[noreturn]] void ask_for_check_cells(const Entry& h, std::vector<unsigned> possible,
                                      std::size_t cells) {
    std::sort(possible.begin(), possible.end());
    h.refuse(
        "some row has no unit column, so the check cells are not known",
        fmt::format("for a ({0},{1}) code name them, for example with check_cells = [{2}]; but if "
                    "the rows are masks over {0} data bits, append an identity column for each",
                    cells, cells - possible.size(), fmt::join(possible, ", ")));
}

/// Its rows, and the grid of their cells.
std::pair<std::vector<Bits>, Grid> read_matrix(const Section& file) {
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
    const auto listed = file.find("check_cells");
    if (!listed) refuse_encoder_masks(h, rows, n);
    const std::vector<unsigned> pivots = pivot_cells(rows, entries);
    const auto checks = listed ? read_check_cells(*listed, rows.size(), n) : unit_columns(rows);
    if (!checks) ask_for_check_cells(h, pivots, n);

    const auto columns = file.find("columns");
    const auto width = static_cast<unsigned>(columns ? columns->whole_number(1, n) : n);
    return {rows, Grid::wrapped(linear_cell_names(static_cast<unsigned>(n), *checks), width)};
}

using Patterns = std::vector<SyndromeCode::Pattern>;

/// Bounds the decoder's table, which lists every cell of every pattern.
constexpr std::size_t most_listed_cells = 4'000'000;
constexpr std::size_t most_named_in_guarantee = 8;

/// The shape at each position where all its cells exist.
Patterns placements_of(const Shape& shape, const Grid& grid) {
    const std::vector<unsigned>& lengths = grid.row_lengths();
    Patterns placements;
    for (unsigned top = 0; top + shape.back().row < lengths.size(); ++top) {
        for (unsigned left = 0; left < lengths.front(); ++left) {
            SyndromeCode::Pattern cells;
            for (const Offset& offset : shape) {
                if (left + offset.column >= lengths[top + offset.row]) break;
                cells.push_back(grid.cell_at(top + offset.row, left + offset.column));
            }
            if (cells.size() == shape.size()) placements.push_back(std::move(cells));
        }
    }
    return placements;
}

bool is_drawn_row(const Entry& item) {
    return item.node().is_string() && item.text("").find('#') != std::string::npos;
}

struct Correction {
    std::string name;
    Patterns placements;
};

Correction read_correction(const Entry& item, const Grid& grid) {
    if (!item.node().is_array() && !is_drawn_row(item)) {
        const std::string burst = item.text(R"("101", or a shape as ["##", "#."])");
        return {burst, item.blamed_for([&] { return burst_patterns({burst}, grid.cell_count()); })};
    }
    std::vector<std::string> picture;
    for (const Entry& row : is_drawn_row(item) ? std::vector{item} : item.items("")) {
        picture.push_back(row.text(R"("##")"));
    }
    const Shape shape = item.blamed_for([&] { return shape_from_picture(picture); });
    return {fmt::format("{}", fmt::join(picture_of(shape), "/")), placements_of(shape, grid)};
}

std::string guarantee_of(const std::vector<std::string>& names) {
    if (names.empty()) return "corrects nothing, flags every non-zero syndrome";
    if (names.size() > most_named_in_guarantee) {
        return concat("corrects ", names.size(), " kinds of pattern at every position");
    }
    return fmt::format("corrects {} at every position", fmt::join(names, ", "));
}

/// Every pattern that is corrected, and the guarantee that describes them.
std::pair<Patterns, std::string> read_corrections(const Entry& correct, const Grid& grid) {
    const std::vector<Entry> items = correct.items(R"(["1", "11"])");
    if (std::count_if(items.begin(), items.end(), is_drawn_row) > 1) {
        correct.refuse("these rows could be one shape or several",
                       R"(give each shape brackets of its own, as in ["1", ["##", "#."]])");
    }
    std::size_t listed_cells = 0;
    std::set<SyndromeCode::Pattern> seen;
    Patterns patterns;
    std::vector<std::string> names;
    std::set<std::string> known_names;
    for (const Entry& item : items) {
        const auto [name, placements] = read_correction(item, grid);
        if (placements.empty()) {
            item.refuse(concat(quote(name), " fits nowhere on ", grid.cell_count(),
                               " cells in rows of ", grid.row_lengths().front()),
                        "remove it, or give the grid's width as columns");
        }
        if (!known_names.insert(name).second) continue;
        listed_cells += placements.size() * placements.front().size();
        if (listed_cells > most_listed_cells) {
            item.refuse(concat("the patterns come to more than ", most_listed_cells, " cells"),
                        "correct fewer patterns");
        }
        names.push_back(name);
        // A burst and a shape may name the same cells, which is no clash.
        for (const SyndromeCode::Pattern& cells : placements) {
            if (seen.insert(cells).second) patterns.push_back(cells);
        }
    }
    return {patterns, guarantee_of(names)};
}

SyndromeCode::Wiring read_wiring(const Section& file, unsigned cell_count) {
    SyndromeCode::Wiring wiring;
    if (const auto invert = file.find("invert")) {
        for (const Entry& item : invert->items("[33, 35, 37]")) {
            const auto cell = static_cast<unsigned>(item.whole_number(0, cell_count - 1));
            if (wiring.inverted.test(cell))
                item.refuse(concat("cell ", cell, " is listed twice"), "keep one");
            wiring.inverted.set(cell);
        }
    }
    if (const auto flag = file.find("flag")) {
        wiring.flags_only_even_syndromes =
            flag->choice({"unmatched", "even-syndrome"}) != "unmatched";
    }
    return wiring;
}

/// The rule takes an odd syndrome for a single flip, which is true only of a code like Hsiao's.
void doubt_even_syndrome_flag(SyndromeCode& code) {
    bool suits = code.description().corrects_any > 0;
    for (unsigned cell = 0; cell < code.n(); ++cell) {
        suits = suits && code.syndrome(Bits::at({cell})).count() % 2 == 1;
    }
    if (suits || !code.wiring().flags_only_even_syndromes) return;
    code.add_caveat(
        "flag = \"even-syndrome\" is meant for a code that corrects every single flip and has only "
        "columns of odd weight; here it may let one or two flips pass with no flag");
}

}  // namespace

std::shared_ptr<SyndromeCode> read_code(const Section& file, const std::string& name) {
    const auto [rows, grid] = read_matrix(file);
    const Entry correct = file.required("correct", R"(["1"])");
    const auto [patterns, guarantee] = read_corrections(correct, grid);
    const SyndromeCode::Wiring wiring = read_wiring(file, grid.cell_count());
    try {
        auto code = std::make_shared<SyndromeCode>(Code::Description{name, guarantee}, grid, rows,
                                                   patterns, wiring);
        doubt_even_syndrome_flag(*code);
        return code;
    } catch (const InputError& error) {
        // The rows are independent, so only check cells that the file chose can fail to solve them.
        (error.place() == "h" ? file.find("check_cells").value_or(correct) : correct)
            .refuse(error.cause(), error.cure());
    }
}

std::vector<std::string> listed_bursts(const Entry& correct) {
    std::vector<std::string> bursts;
    for (const Entry& item : correct.items("")) {
        if (item.node().is_string() && !is_drawn_row(item)) bursts.push_back(item.text(""));
    }
    return bursts;
}

}  // namespace mbusim::code_file
