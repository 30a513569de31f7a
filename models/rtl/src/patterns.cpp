#include "patterns.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <unordered_set>

#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim::verilog {
namespace {

using Cells = std::vector<unsigned>;

/// For each cell, those within `reach` rows and columns of it, itself among them.
std::vector<Cells> surroundings(const Grid& grid, unsigned reach) {
    const std::vector<unsigned>& lengths = grid.row_lengths();
    const auto from = [&](unsigned middle) { return middle - std::min(middle, reach); };
    std::vector<Cells> all;
    for (unsigned row = 0; row < lengths.size(); ++row) {
        for (unsigned column = 0; column < lengths[row]; ++column) {
            Cells& near = all.emplace_back();
            for (unsigned y = from(row); y <= row + reach && y < lengths.size(); ++y) {
                for (unsigned x = from(column); x <= column + reach && x < lengths[y]; ++x) {
                    near.push_back(grid.cell_at(y, x));
                }
            }
        }
    }
    return all;
}

Cells all_cells(const Code& code) {
    Cells cells(code.n());
    std::iota(cells.begin(), cells.end(), 0);
    return cells;
}

/// `count` of the cells, or all if they are fewer.
Bits some_of(const Cells& cells, std::uint64_t count, Random& random) {
    Bits chosen;
    for (count = std::min<std::uint64_t>(count, cells.size()); count != 0;) {
        const unsigned cell = cells[random.below(cells.size())];
        if (!chosen.test(cell)) --count;
        chosen.set(cell);
    }
    return chosen;
}

}  // namespace

Patterns small_clusters(const Grid& grid) {
    // In each of them, one cell touches all the others.
    const std::vector<Cells> neighbours = surroundings(grid, 1);
    std::set<std::set<unsigned>> clusters;
    for (unsigned middle = 0; middle < neighbours.size(); ++middle) {
        for (const unsigned one : neighbours[middle]) {
            for (const unsigned other : neighbours[middle]) clusters.insert({middle, one, other});
        }
    }
    Patterns patterns;
    patterns.reserve(clusters.size());
    for (const auto& cells : clusters) patterns.push_back(Bits::at({cells.begin(), cells.end()}));
    return patterns;
}

Patterns listed_patterns(const Code& code) {
    Patterns patterns;
    if (const auto* table = dynamic_cast<const SyndromeCode*>(&code)) {
        for (const Cells& cells : table->correctable()) patterns.push_back(Bits::at(cells));
    }
    return patterns;
}

Patterns scattered_patterns(const Code& code, unsigned count, Random& random) {
    const Cells cells = all_cells(code);
    Patterns patterns;
    while (patterns.size() < count) patterns.push_back(some_of(cells, 2 + random.below(2), random));
    return patterns;
}

Patterns heavy_patterns(const Code& code, unsigned count, Random& random) {
    constexpr unsigned fewest = 4;
    const Cells cells = all_cells(code);
    // Decoders keep their rarest rules for flips that lie close together.
    std::vector<Cells> windows;
    for (const unsigned reach : {1U, 2U, 4U}) {
        for (Cells& window : surroundings(code.grid(), reach)) {
            if (window.size() >= fewest) windows.push_back(std::move(window));
        }
    }
    Patterns patterns;
    std::unordered_set<Bits, Bits::Hash> seen;
    // A tiny code has fewer such patterns than are asked for, and must repeat them on other data.
    const unsigned distinct_draws = 4 * count;
    for (unsigned draw = 0; patterns.size() < count; ++draw) {
        const bool close = draw % 2 == 0 && !windows.empty();
        const std::uint64_t more = random.below(draw % 16 == 1 ? code.n() / 2 + 1 : 5);
        const Bits flips =
            some_of(close ? windows[random.below(windows.size())] : cells, fewest + more, random);
        if (draw >= distinct_draws || seen.insert(flips).second) patterns.push_back(flips);
    }
    return patterns;
}

}  // namespace mbusim::verilog
