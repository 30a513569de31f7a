#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <set>

#include <mbusim/codes/bursts.hpp>
#include <mbusim/faults/shape.hpp>

#include "reading.hpp"

namespace mbusim::code_file {
namespace {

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
    return {boost::join(picture_of(shape), "/"), placements_of(shape, grid)};
}

std::string guarantee_of(const std::vector<std::string>& names) {
    if (names.empty()) return "corrects nothing, flags every non-zero syndrome";
    if (names.size() > most_named_in_guarantee) {
        return concat("corrects ", names.size(), " kinds of pattern at every position");
    }
    return "corrects " + boost::join(names, ", ") + " at every position";
}

}  // namespace

std::vector<std::string> listed_bursts(const Entry& correct) {
    std::vector<std::string> bursts;
    for (const Entry& item : correct.items("")) {
        if (item.node().is_string() && !is_drawn_row(item)) bursts.push_back(item.text(""));
    }
    return bursts;
}

Corrections read_corrections(const Entry& correct, const Grid& grid) {
    const std::vector<Entry> items = correct.items(R"(["1", "11"])");
    if (std::count_if(items.begin(), items.end(), is_drawn_row) > 1) {
        correct.refuse("these rows could be one shape or several",
                       R"(give each shape brackets of its own, as in ["1", ["##", "#."]])");
    }
    std::size_t listed_cells = 0;
    std::vector<Patterns> listed;
    std::vector<std::string> names;
    std::set<std::string> known_names;
    for (const Entry& item : items) {
        auto [name, placements] = read_correction(item, grid);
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
        listed.push_back(std::move(placements));
    }
    // A burst and a shape may name the same cells, which is no clash.
    std::set<SyndromeCode::Pattern> seen;
    Patterns patterns;
    for (const Patterns& placements : listed) {
        for (const SyndromeCode::Pattern& cells : placements) {
            if (seen.insert(cells).second) patterns.push_back(cells);
        }
    }
    return {patterns, guarantee_of(names)};
}

}  // namespace mbusim::code_file
