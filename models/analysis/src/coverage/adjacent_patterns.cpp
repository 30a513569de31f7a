#include <algorithm>
#include <vector>

#include <mbusim/faults/shape.hpp>

#include "pattern_set.hpp"

namespace mbusim::coverage {
namespace {

/// Patterns that are few enough to be looked up one by one.
class LookedUpPatterns : public PatternSet {
public:
    double size() const final { return static_cast<double>(count()); }

    void flip_drawn(Specimen& specimen, Random& random) const final {
        flip_numbered(specimen, random.below(count()));
    }

    CoverageCounts count_each(Specimen& specimen, Batch batch) const final {
        CoverageCounts counts;
        while (counts.patterns < batch.count) {
            flip_numbered(specimen, batch.first + counts.patterns);
            specimen.read(batch.random).count_in(counts);
            specimen.restore();
        }
        return counts;
    }

private:
    virtual std::uint64_t count() const = 0;
    virtual void flip_numbered(Specimen& specimen, std::uint64_t number) const = 0;
};

class BurstPatterns final : public LookedUpPatterns {
public:
    BurstPatterns(unsigned cells, unsigned flips) : cells_(cells), flips_(flips) {}

private:
    std::uint64_t count() const override { return cells_ - flips_ + 1; }

    void flip_numbered(Specimen& specimen, std::uint64_t number) const override {
        for (unsigned i = 0; i < flips_; ++i) specimen.flip(static_cast<unsigned>(number) + i);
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

    void flip_numbered(Specimen& specimen, std::uint64_t number) const override {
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
            specimen.flip(grid_.cell_at(top + bit / 8, left + bit % 8));
        }
    }

    const Grid& grid_;
    const std::vector<std::uint64_t>& shapes_;
    std::vector<std::uint64_t> first_numbers_{0};  ///< of each shape, and last the count
};

class GrownClusters final : public PatternSource {
public:
    GrownClusters(const Grid& grid, unsigned flips) : grid_(grid), flips_(flips) {
        for (int row = 0; row < rows(); ++row) {
            for (int column = 0; column < columns(row); ++column) places_.push_back({row, column});
        }
    }

    void flip_drawn(Specimen& specimen, Random& random) const override {
        std::vector<unsigned> cluster{static_cast<unsigned>(random.below(places_.size()))};
        specimen.flip(cluster.front());
        while (cluster.size() < flips_) {
            const Offset from = places_[cluster[random.below(cluster.size())]];
            const int row = from.row + static_cast<int>(random.below(3)) - 1;
            const int column = from.column + static_cast<int>(random.below(3)) - 1;
            if (row < 0 || row >= rows() || column < 0 || column >= columns(row)) continue;
            const unsigned cell = grid_.cell_at(row, column);
            if (specimen.flipped(cell)) continue;
            specimen.flip(cell);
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

}  // namespace

std::unique_ptr<PatternSet> burst_patterns(unsigned cells, unsigned flips) {
    return std::make_unique<BurstPatterns>(cells, flips);
}

std::unique_ptr<PatternSet> listed_clusters(const Grid& grid, unsigned flips) {
    return std::make_unique<ListedClusters>(grid, flips);
}

std::unique_ptr<PatternSource> grown_clusters(const Grid& grid, unsigned flips) {
    return std::make_unique<GrownClusters>(grid, flips);
}

}  // namespace mbusim::coverage
