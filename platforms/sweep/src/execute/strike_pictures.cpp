#include "strike_pictures.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include <mbusim/analysis/shape_tally.hpp>

namespace mbusim::sweep {
namespace {

/// The array around a strike, a letter for each cell. Nothing if the strike is too large.
std::vector<std::string> rows_around(const std::vector<CellAddress>& flips,
                                     const Geometry& geometry) {
    constexpr std::size_t letters = 26;
    constexpr std::int64_t least_width = 19;  // shows a codeword twice when 16 are interleaved
    constexpr std::int64_t most_span = 40;
    Position first = geometry.position_of(flips.front());
    Position last = first;
    std::map<std::uint64_t, std::size_t> struck;
    for (const CellAddress& flip : flips) {
        const auto [row, column] = geometry.position_of(flip);
        first = {std::min(first.row, row), std::min(first.column, column)};
        last = {std::max(last.row, row), std::max(last.column, column)};
        struck.emplace(flip.codeword, struck.size());
    }
    if (struck.size() > letters ||
        std::max(last.row - first.row, last.column - first.column) > most_span) {
        return {};
    }
    const auto letter_at = [&](Position position) {
        const auto cell = geometry.cell_at(position);
        if (!cell) return ' ';
        const auto found = struck.find(cell->codeword);
        if (found == struck.end()) {
            const std::uint64_t across = geometry.codewords_per_row();
            return (cell->codeword % across + cell->codeword / across) % 2 == 0 ? '.' : ',';
        }
        const bool flipped = std::find(flips.begin(), flips.end(), *cell) != flips.end();
        return static_cast<char>((flipped ? 'A' : 'a') + found->second);
    };
    const std::int64_t end = std::max(last.column + 2, first.column - 1 + least_width);
    std::vector<std::string> rows;
    for (std::int64_t row = first.row - 1; row <= last.row + 1; ++row) {
        std::string& text = rows.emplace_back();
        for (std::int64_t column = first.column - 1; column < end; ++column)
            text += letter_at({row, column});
    }
    return rows;
}

/// The commonest fate of a shape, from `first_fate` on.
Json picture_json(const analysis::ShapeTally& tally, std::size_t first_fate,
                  const Geometry& geometry) {
    constexpr std::array fate_names{"corrected", "uncorrectable", "silent"};
    std::size_t fate = first_fate;
    for (std::size_t other = fate + 1; other < tally.fates.size(); ++other) {
        if (tally.fates.at(other).share > tally.fates.at(fate).share) fate = other;
    }
    return {{"share", tally.share},
            {"seen", tally.seen},
            {"outcome", fate_names.at(fate)},
            {"outcome_share", tally.fates.at(fate).share / tally.share},
            {"rows", rows_around(tally.fates.at(fate).example, geometry)}};
}

}  // namespace

Json strike_pictures(const WordFormat& format, const Geometry& geometry,
                     const StrikeModel& strikes) {
    constexpr std::size_t pictured_shapes = 4;
    const auto [samples, tallies] = analysis::tally_shapes(format, geometry, strikes);
    Json pictures{{"samples", samples}, {"commonest", Json::array()}, {"defeating", nullptr}};
    for (std::size_t i = 0; i < std::min(tallies.size(), pictured_shapes); ++i)
        pictures["commonest"].push_back(picture_json(tallies[i], 0, geometry));
    const auto worst =
        std::max_element(tallies.begin(), tallies.end(), [](const auto& one, const auto& other) {
            return one.failing_share() < other.failing_share();
        });
    if (worst != tallies.end() && worst->failing_share() > 0)
        pictures["defeating"] = picture_json(*worst, 1, geometry);
    return pictures;
}

}  // namespace mbusim::sweep
