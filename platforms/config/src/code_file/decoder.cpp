// What a code file's decoder corrects and flags.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include <mbusim/codes/bursts.hpp>
#include <mbusim/codes/symbol_errors.hpp>
#include <mbusim/faults/shape.hpp>

#include "entry.hpp"

namespace mbusim::code_file {
namespace {

using Pattern = SyndromeCode::Pattern;
using Patterns = std::vector<Pattern>;

/// Bounds the decoder's table, which lists every cell of every pattern.
constexpr std::size_t most_listed_cells = 4'000'000;
constexpr std::size_t most_checked_patterns = 20'000'000;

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

/// A burst or a shape, at every position.
struct Placed {
    std::string name;
    Patterns placements;
};

Placed read_placed(const Entry& item, const Grid& drawing) {
    Placed placed;
    if (!item.node().is_array() && !is_drawn_row(item)) {
        const std::string burst = item.text(R"("101", or a shape as ["##", "#."])");
        placed = {burst,
                  item.blamed_for([&] { return burst_patterns({burst}, drawing.cell_count()); })};
    } else {
        std::vector<std::string> picture;
        for (const Entry& row : is_drawn_row(item) ? std::vector{item} : item.items("")) {
            picture.push_back(row.text(R"("##")"));
        }
        const Shape shape = item.blamed_for([&] { return shape_from_picture(picture); });
        placed = {fmt::format("{}", fmt::join(picture_of(shape), "/")),
                  placements_of(shape, drawing)};
    }
    if (placed.placements.empty()) {
        item.refuse(concat(quote(placed.name), " fits nowhere on ", drawing.cell_count(),
                           " cells in rows of ", drawing.row_lengths().front()),
                    "remove it, or give the width of the rows that it is drawn on as draw_columns");
    }
    return placed;
}

std::vector<Entry> items_to_place(const Entry& list) {
    std::vector<Entry> items = list.items(R"(["1", "11"])");
    if (std::count_if(items.begin(), items.end(), is_drawn_row) > 1) {
        list.refuse("these rows could be one shape or several",
                    R"(give each shape brackets of its own, as in ["1", ["##", "#."]])");
    }
    return items;
}

std::string at_every_position(const std::vector<std::string>& names) {
    constexpr std::size_t most_named = 8;
    return names.size() > most_named ? concat(names.size(), " kinds of pattern at every position")
                                     : fmt::format("{} at every position", fmt::join(names, ", "));
}

/// The patterns of a file's keys, and the guarantee that describes them.
class Promises {
public:
    Promises(const Section& file, const Grid& grid)
        : file_(file), cells_(grid.cell_count()), drawing_(drawing_of(grid)) {
        if (const auto correct = file.find("correct")) correct_placed(*correct);
        if (const auto any = file.find("correct_any")) correct_all(*any, {cells_, count_in(*any)});
        if (const auto symbols = file.find("correct_symbols"))
            correct_all(*symbols, {cells_, count_in(*symbols), symbol_bits(*symbols)});
        if (const auto list = file.find("correct_cells")) correct_listed(*list);
        if (const auto detect = file.find("detect")) read_detection(*detect);
        if (const auto bits = file.find("symbol_bits"); bits && !has_symbols_) {
            bits->refuse("nothing is said about these symbols",
                         "add correct_symbols = 1, or remove it");
        }
    }

    const Patterns& corrected() const { return corrected_; }

    Code::Description description(const std::string& name) const {
        Code::Description described{
            name, corrects_.empty() ? "corrects nothing, flags every non-zero syndrome"
                                    : fmt::format("corrects {}", fmt::join(corrects_, " and "))};
        std::vector<std::string> flags;
        std::vector<std::string> names;
        for (const auto& [item, errors] : flagged_errors_) {
            const bool overlap = std::any_of(
                corrected_.begin(), corrected_.end(),
                [most = errors.most](const Pattern& cells) { return cells.size() >= most; });
            flags.push_back(errors.text() + (overlap ? " that it does not correct" : ""));
            described.flags_any = std::max(described.flags_any, errors.most);
        }
        for (const auto& [item, placed] : flagged_placed_) names.push_back(placed.name);
        if (!names.empty()) flags.push_back(at_every_position(names));
        if (!flags.empty())
            described.guarantee += fmt::format(", flags {}", fmt::join(flags, " and "));
        return described;
    }

    void check_detection(const SyndromeCode& code) const {
        const Bits codeword = code.encode({});
        const auto check = [&](const Entry& item, const Pattern& cells, bool may_be_corrected) {
            const Status status = code.decode(codeword ^ Bits::at(cells)).status;
            if (status == Status::uncorrectable || (may_be_corrected && seen_.count(cells) != 0))
                return;
            const std::vector<DecodeStep> steps = code.explain(codeword ^ Bits::at(cells));
            item.refuse(
                fmt::format("cells {{{}}} are not flagged: {}", fmt::join(cells, ", "),
                            status == Status::clean   ? "their syndrome is zero"
                            : seen_.count(cells) != 0 ? "they are corrected"
                            : !steps[0].flipped.any()
                                ? "their syndrome has odd weight"
                                : fmt::format("they have the syndrome of cells {{{}}}",
                                              fmt::join(steps[0].flipped.positions(), ", "))),
                "change the matrix, or promise less");
        };
        for (const auto& flagged : flagged_errors_) {
            flagged.second.for_each(
                [&](const Pattern& cells) { check(flagged.first, cells, true); });
        }
        for (const auto& [item, placed] : flagged_placed_) {
            for (const Pattern& cells : placed.placements) check(item, cells, false);
        }
    }

private:
    Grid drawing_of(const Grid& grid) const {
        const auto columns = file_.find("draw_columns");
        return columns ? Grid::wrapped(numbered("D", 0, cells_), count_in(*columns, 1)) : grid;
    }

    unsigned count_in(const Entry& entry, unsigned least = 0) const {
        return static_cast<unsigned>(entry.whole_number(least, cells_));
    }

    unsigned symbol_bits(const Entry& user) {
        const auto bits = file_.find("symbol_bits");
        if (!bits) user.refuse("the width of a symbol is not known", "add symbol_bits = 4, say");
        has_symbols_ = true;
        return static_cast<unsigned>(bits->whole_number(1, std::min(most_symbol_bits, cells_)));
    }

    void make_room(const Entry& item, double cells) {
        listed_cells_ += cells;
        if (listed_cells_ <= most_listed_cells) return;
        item.refuse(concat("the patterns come to more than ", most_listed_cells, " cells"),
                    "correct fewer patterns; the families bch and rs need no table");
    }

    /// Two keys may name the same cells, which is no clash.
    void correct(const Pattern& cells) {
        if (seen_.insert(cells).second) corrected_.push_back(cells);
    }

    void correct_placed(const Entry& list) {
        std::vector<std::string> names;
        std::set<std::string> known;
        for (const Entry& item : items_to_place(list)) {
            const auto [name, placements] = read_placed(item, drawing_);
            if (!known.insert(name).second) continue;
            make_room(item, static_cast<double>(placements.size() * placements.front().size()));
            names.push_back(name);
            for (const Pattern& cells : placements) correct(cells);
        }
        if (!names.empty()) corrects_.push_back(at_every_position(names));
    }

    void correct_all(const Entry& entry, const SymbolErrors& errors) {
        if (errors.most == 0) return;
        make_room(entry, errors.count() * errors.most * (errors.symbol_bits + 1) / 2);
        errors.for_each([&](const Pattern& cells) { correct(cells); });
        corrects_.push_back(errors.text());
    }

    void correct_listed(const Entry& list) {
        const std::size_t earlier = corrected_.size();
        for (const Entry& item : list.items("[[0, 1, 2], [4, 6]]")) {
            Pattern cells = read_cells(item, cells_, "[4, 6]");
            if (cells.empty()) item.refuse("this pattern has no cell", "remove it");
            std::sort(cells.begin(), cells.end());
            correct(cells);
        }
        const std::size_t added = corrected_.size() - earlier;
        if (added > 0)
            corrects_.push_back(concat(added, added == 1 ? " listed pattern" : " listed patterns"));
    }

    void read_detection(const Entry& detect) {
        for (const Entry& item :
             detect.node().is_string() ? std::vector{detect} : items_to_place(detect)) {
            const std::string word = item.node().value_or(std::string());
            const auto flips = item.blamed_for([&] { return count_after("any", word); });
            const auto symbols = item.blamed_for([&] { return count_after("symbols", word); });
            if (!flips && !symbols) {
                flagged_placed_.emplace_back(item, read_placed(item, drawing_));
                continue;
            }
            const SymbolErrors errors{cells_, flips ? *flips : *symbols,
                                      flips ? 1 : symbol_bits(item)};
            if (errors.count() > most_checked_patterns) {
                item.refuse(concat(quote(word), " is more than the ", most_checked_patterns,
                                   " patterns that can be checked"),
                            "promise less, and sample the rest with mbusim coverage");
            }
            flagged_errors_.emplace_back(item, errors);
        }
    }

    const Section& file_;
    unsigned cells_;
    Grid drawing_;
    bool has_symbols_ = false;
    double listed_cells_ = 0;
    Patterns corrected_;
    std::set<Pattern> seen_;
    std::vector<std::string> corrects_;
    std::vector<std::pair<Entry, SymbolErrors>> flagged_errors_;
    std::vector<std::pair<Entry, Placed>> flagged_placed_;
};

/// The last of them, which is blamed for a clash.
Entry correcting_key(const Section& file) {
    for (const char* key : {"correct_cells", "correct_symbols", "correct_any"}) {
        if (const auto entry = file.find(key)) return *entry;
    }
    return file.required("correct", R"(["1"])");
}

SyndromeCode::Wiring read_wiring(const Section& file, unsigned cell_count) {
    SyndromeCode::Wiring wiring;
    if (const auto invert = file.find("invert"))
        wiring.inverted = Bits::at(read_cells(*invert, cell_count, "[33, 35, 37]"));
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

std::shared_ptr<SyndromeCode> read_code(const Section& file, const Matrix& matrix,
                                        const std::string& name) {
    const auto cells = static_cast<unsigned>(matrix.cells);
    const auto columns = file.find("columns");
    const Grid grid =
        Grid::wrapped(linear_cell_names(cells, matrix.check_cells),
                      columns ? static_cast<unsigned>(columns->whole_number(1, cells)) : cells);
    const Entry correct = correcting_key(file);
    const Promises promises(file, grid);
    const SyndromeCode::Wiring wiring = read_wiring(file, cells);
    std::shared_ptr<SyndromeCode> code;
    try {
        code = std::make_shared<SyndromeCode>(promises.description(name), grid, matrix.rows,
                                              promises.corrected(), wiring);
    } catch (const InputError& error) {
        // The rows are independent, so only check cells that the file chose can fail to solve them.
        (error.place() == "h" ? file.find("check_cells").value_or(correct) : correct)
            .refuse(error.cause(), error.cure());
    }
    promises.check_detection(*code);
    doubt_even_syndrome_flag(*code);
    return code;
}

std::vector<std::string> listed_words(const std::optional<Entry>& list) {
    std::vector<std::string> words;
    if (!list) return words;
    for (const Entry& item : list->node().is_string() ? std::vector{*list} : list->items("")) {
        if (item.node().is_string() && !is_drawn_row(item)) words.push_back(item.text(""));
    }
    return words;
}

}  // namespace mbusim::code_file
