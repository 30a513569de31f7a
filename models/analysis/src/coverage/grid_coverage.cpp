#include <mbusim/analysis/coverage/grid_coverage.hpp>

#include <algorithm>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/self_check.hpp>
#include <mbusim/faults/shape.hpp>

#include "counting.hpp"

namespace mbusim {
namespace coverage {
namespace {

/// Patterns that are few enough to be looked up one by one.
class LookedUpPatterns : public PatternSet {
public:
    double size() const final { return static_cast<double>(count()); }

    void flip_drawn(CodewordUnderTest& codeword, Random& random) const final {
        flip_numbered(codeword, random.below(count()));
    }

    CoverageCounts count_each(CodewordUnderTest& codeword, Batch batch) const final {
        CoverageCounts counts;
        while (counts.patterns < batch.count) {
            flip_numbered(codeword, batch.first + counts.patterns);
            add_reading(codeword.read(batch.random), counts);
            codeword.restore();
        }
        return counts;
    }

private:
    virtual std::uint64_t count() const = 0;
    virtual void flip_numbered(CodewordUnderTest& codeword, std::uint64_t number) const = 0;
};

class BurstPatterns final : public LookedUpPatterns {
public:
    BurstPatterns(unsigned cells, unsigned flips) : cells_(cells), flips_(flips) {}

private:
    std::uint64_t count() const override { return cells_ - flips_ + 1; }

    void flip_numbered(CodewordUnderTest& codeword, std::uint64_t number) const override {
        for (unsigned i = 0; i < flips_; ++i) codeword.flip(static_cast<unsigned>(number) + i);
    }

    unsigned cells_;
    unsigned flips_;
};

/// Numbered by shape, then by the row and the column of its corner.
class ListedClusters final : public LookedUpPatterns {
public:
    ListedClusters(const Grid& grid, unsigned flips)
        : grid_(grid), shapes_(packed_clusters(flips)) {
        for (const std::uint64_t shape : shapes_) {
            std::uint64_t end = first_numbers_.back();
            for (unsigned top = 0; top < grid.row_lengths().size(); ++top)
                end += places(shape, top);
            first_numbers_.push_back(end);
        }
    }

private:
    std::uint64_t count() const override { return first_numbers_.back(); }

    /// In how many columns the shape fits. They are the first ones, as every row starts at 0.
    unsigned places(std::uint64_t shape, unsigned top) const {
        const std::vector<unsigned>& lengths = grid_.row_lengths();
        unsigned columns = Bits::capacity;
        for (unsigned row = top; shape != 0; ++row, shape >>= 8) {
            const unsigned reach = highest_bit(shape & 0xff);
            if (row == lengths.size() || lengths[row] <= reach) return 0;
            columns = std::min(columns, lengths[row] - reach);
        }
        return columns;
    }

    void flip_numbered(CodewordUnderTest& codeword, std::uint64_t number) const override {
        const auto first =
            std::upper_bound(first_numbers_.begin(), first_numbers_.end(), number) - 1;
        const std::uint64_t shape = shapes_[first - first_numbers_.begin()];
        auto left = static_cast<unsigned>(number - *first);
        unsigned top = 0;
        for (unsigned here = places(shape, top); left >= here; here = places(shape, ++top)) {
            left -= here;
        }
        for (std::uint64_t rest = shape; rest != 0; rest &= rest - 1) {
            const unsigned bit = lowest_bit(rest);
            codeword.flip(grid_.cell_at(top + bit / 8, left + bit % 8));
        }
    }

    const Grid& grid_;
    const std::vector<std::uint64_t>& shapes_;
    std::vector<std::uint64_t> first_numbers_{0};  ///< of each shape, and last the count
};

/// Grown from neighbour to neighbour, as larger strikes are, but never beyond the grid.
class GrownClusters {
public:
    GrownClusters(const Grid& grid, unsigned flips) : grid_(grid), flips_(flips) {
        for (int row = 0; row < rows(); ++row) {
            for (int column = 0; column < columns(row); ++column) places_.push_back({row, column});
        }
    }

    void flip_drawn(CodewordUnderTest& codeword, Random& random) const {
        std::vector<unsigned> cluster{static_cast<unsigned>(random.below(places_.size()))};
        codeword.flip(cluster.front());
        while (cluster.size() < flips_) {
            const Offset from = places_[cluster[random.below(cluster.size())]];
            const int row = from.row + static_cast<int>(random.below(3)) - 1;
            const int column = from.column + static_cast<int>(random.below(3)) - 1;
            if (row < 0 || row >= rows() || column < 0 || column >= columns(row)) continue;
            const unsigned cell = grid_.cell_at(row, column);
            if (codeword.flipped(cell)) continue;
            codeword.flip(cell);
            cluster.push_back(cell);
        }
    }

private:
    int rows() const { return static_cast<int>(grid_.row_lengths().size()); }
    int columns(int row) const { return static_cast<int>(grid_.row_lengths()[row]); }

    const Grid& grid_;
    unsigned flips_;
    std::vector<Offset> places_;  ///< of each cell
};

/// Null for clusters that are too large to list.
std::unique_ptr<PatternSet> listed_patterns(const Code& code, PatternModel model, unsigned flips) {
    if (flips == 0 || flips > code.n()) {
        throw InputError(code.name(), concat("cannot flip ", flips, " of its ", code.n(), " cells"),
                         concat("use 1 to ", code.n(), " flips"));
    }
    if (model == PatternModel::any) return any_patterns(code.n(), flips);
    const std::vector<unsigned>& rows = code.grid().row_lengths();
    if (model == PatternModel::burst || rows.size() == 1) {
        return std::make_unique<BurstPatterns>(code.n(), flips);
    }
    if (std::find(rows.begin(), rows.end(), 0U) != rows.end()) {
        throw InputError(code.name(), "its grid has a row with no cell, which no cluster crosses",
                         "remove that row");
    }
    if (flips > largest_listed_cluster) return nullptr;
    return std::make_unique<ListedClusters>(code.grid(), flips);
}

/// From a PatternSet, or from GrownClusters.
template <class Patterns>
CoverageCounts count_samples(const Code& code, const Patterns& patterns, unsigned flips,
                             std::uint64_t samples, const CoverageOptions& options) {
    return count_in_batches(samples, flips, options, [&](Batch batch) {
        CodewordUnderTest codeword(code, code.k());
        CoverageCounts counts;
        while (counts.patterns < batch.count) {
            patterns.flip_drawn(codeword, batch.shapes);
            add_reading(codeword.read(batch.random), counts);
            codeword.restore();
        }
        return counts;
    });
}

CoverageCounts count_patterns(const Code& code, PatternModel model, unsigned flips,
                              const CoverageOptions& options) {
    const std::unique_ptr<PatternSet> listed = listed_patterns(code, model, flips);
    if (options.samples) {
        return listed ? count_samples(code, *listed, flips, *options.samples, options)
                      : count_samples(code, GrownClusters(code.grid(), flips), flips,
                                      *options.samples, options);
    }
    if (!listed || listed->size() > most_patterns) {
        throw InputError(code.name(),
                         concat("its patterns of ", flips, " flips are too many to list"),
                         "draw samples instead");
    }
    const auto patterns = static_cast<std::uint64_t>(listed->size());
    return count_in_batches(patterns, flips, options, [&](Batch batch) {
        CodewordUnderTest codeword(code, code.k());
        return listed->count_each(codeword, batch);
    });
}

}  // namespace
}  // namespace coverage

std::optional<double> pattern_count(const Code& code, PatternModel model, unsigned flips) {
    const auto listed = coverage::listed_patterns(code, model, flips);
    return listed ? std::optional(listed->size()) : std::nullopt;
}

Coverage grid_coverage(const Code& code, PatternModel model, unsigned flips,
                       const CoverageOptions& options) {
    check_description(code);
    const CoverageCounts counts = coverage::count_patterns(code, model, flips, options);
    const bool guaranteed = !options.samples && flips <= code.description().corrects_any &&
                            counts.corrected == counts.patterns;
    return {flips, !options.samples, code.description().depends_on_data, counts, guaranteed};
}

}  // namespace mbusim
