#pragma once

#include <cmath>
#include <vector>

#include "capability.hpp"

namespace mbusim::lifetime {

/// Common shapes decide most results, so this many more quotas are shared out by weight.
constexpr double quotas_by_weight = 16;
/// Without culprits, a larger quota would take too much time and memory.
constexpr unsigned most_even_quota = 256;
/// With culprits, this many are shared out by hazard, and all else keeps a small part of its own.
constexpr double quotas_by_hazard = 6;
constexpr double part_without_hazard = 1.0 / 16;

/// Sorts growing clusters into bins by width and bounds, and knows which bins led to failures in an
/// earlier, smaller sample. It steers only the effort, so a poor guess biases nothing.
class ImportanceBins {
public:
    explicit ImportanceBins(const CorrectionCapability& capability)
        : capability_(&capability),
          most_flips_(std::min(capability.most_flips_counted(), largest_small_size)),
          widest_told_apart_(std::max(largest_small_size, capability.least_silent().width)) {}

    std::size_t bin_count() const { return std::size_t{largest_size + 1} * 2 * most_flips_; }
    std::size_t bin_of(unsigned size, unsigned width, FlipBounds bounds) const {
        if (size > largest_size) return 0;
        const bool wide = bounds.wide_flips > 0;
        const unsigned flips = wide                         ? bounds.wide_flips
                               : size <= largest_small_size ? bounds.flips
                                                            : 1;
        return (std::size_t{std::min(width, widest_told_apart_)} * 2 + (wide ? 1 : 0)) *
                   most_flips_ +
               std::min(flips, most_flips_) - 1;
    }

    /// Notes the bins that a cluster went through. Its cells must be in the order of growth.
    void add(ShapeView culprit, double hazard) {
        hazards_.resize((largest_size + 1) * bin_count());
        total_hazard_ += hazard;
        FlipBounds bounds;
        int left = 0;
        int right = 0;
        for (unsigned size = 1; size <= std::min(culprit.size, largest_size); ++size) {
            const Cell added = culprit.cells[size - 1];
            bounds = capability_->with(added, {culprit.cells, size - 1}, bounds);
            left = std::min<int>(left, added.column);
            right = std::max<int>(right, added.column);
            hazards_[size * bin_count() + bin_of(size, right - left + 1, bounds)] += hazard;
        }
    }

    /// How many clusters a bin of this weight keeps. With no culprit, all bins are alike.
    double clusters_for(unsigned size, std::size_t bin, double weight, unsigned quota) const {
        const double quotas = 1 + quotas_by_weight * weight;
        // The work on a cluster goes with the square of its size, and the bins with the size.
        const double affordable = std::min(1.0, std::pow(1.0 * largest_small_size / size, 3));
        const double least = size <= largest_small_size ? 2 : 1;
        if (total_hazard_ == 0 || size > largest_size) {
            return std::round(std::max(least, std::min(quota, most_even_quota) * affordable) *
                              quotas);
        }
        return std::round(std::max(least, quota * affordable * part_without_hazard) * quotas +
                          quota * affordable * quotas_by_hazard *
                              hazards_[size * bin_count() + bin] / total_hazard_);
    }

private:
    /// Beyond this size there are fewer bins, and fewer clusters in each.
    static constexpr unsigned largest_small_size = 32;
    /// Beyond this one, clusters just grow.
    static constexpr unsigned largest_size = 128;

    const CorrectionCapability* capability_;
    unsigned most_flips_;
    unsigned widest_told_apart_;
    std::vector<double> hazards_;  ///< by size, then bin
    double total_hazard_ = 0;
};

/// A weighted sample of the clusters that draw_cluster() grows, rich in the long and thin ones.
///
/// A strong, interleaved design fails by shapes that come once in 10^10 strikes. So clusters grow
/// side by side, and after each cell every one of the ImportanceBins is resampled to a set number,
/// however small its weight. The weights add up to 1 and are unbiased.
class ClusterGrowth {
public:
    struct Cluster {
        double weight = 1;
        FlipBounds bounds{1, 1};
        int left = 0;
        int right = 0;
        unsigned ways_to_grow = 8;  ///< pairs of a cell and an empty neighbour

        unsigned width() const { return right - left + 1; }
    };

    ClusterGrowth(const CorrectionCapability& capability, const ImportanceBins& importance,
                  unsigned quota, Random random)
        : capability_(capability), importance_(importance), quota_(quota), random_(random) {
        // Copies of the first cell, or the whole sample would share its first step.
        resample(quota);
    }

    void grow_to(unsigned cells) {
        std::vector<Candidate> children;
        for (; size_ < cells; ++size_) {
            // Each cluster has one child that is wider and one that is not, so no width dies out.
            children.clear();
            for (std::size_t parent = 0; parent < clusters_.size(); ++parent) {
                const Cluster& cluster = clusters_[parent];
                unsigned tips = 0;
                for (const Cell& cell : shape(parent)) {
                    tips += (cell.column == cluster.left) + (cell.column == cluster.right);
                }
                const double widening = 3.0 * tips / cluster.ways_to_grow;
                children.push_back(child_of(parent, draw_widening(parent, tips), widening));
                children.push_back(child_of(parent, draw_filling(parent), 1 - widening));
            }
            const std::vector<Candidate> kept = resampled(children, size_ + 1, quota_);
            std::vector<Cell> grown;
            grown.reserve(kept.size() * (size_ + 1));
            clusters_.clear();
            for (auto [cluster, parent, added] : kept) {
                cluster.ways_to_grow += 8;
                for (const Cell& cell : shape(parent)) {
                    const bool touches = std::max(std::abs(cell.row - added.row),
                                                  std::abs(cell.column - added.column)) == 1;
                    cluster.ways_to_grow -= touches ? 2 : 0;
                }
                grown.insert(grown.end(), shape(parent).begin(), shape(parent).end());
                grown.push_back(added);
                clusters_.push_back(cluster);
            }
            cells_ = std::move(grown);
        }
    }

    void resample(unsigned quota) {
        std::vector<Candidate> all;
        all.reserve(clusters_.size());
        for (const Cluster& cluster : clusters_) all.push_back({cluster, all.size(), {}});
        const std::vector<Candidate> survivors = resampled(all, size_, quota);
        std::vector<Cell> cells;
        cells.reserve(survivors.size() * size_);
        clusters_ = std::vector<Cluster>();
        clusters_.reserve(survivors.size());
        for (const Candidate& kept : survivors) {
            cells.insert(cells.end(), shape(kept.parent).begin(), shape(kept.parent).end());
            clusters_.push_back(kept.cluster);
        }
        cells_ = std::move(cells);
    }

    const std::vector<Cluster>& clusters() const { return clusters_; }
    ShapeView shape(std::size_t cluster) const { return {&cells_[cluster * size_], size_}; }

private:
    struct Candidate {
        Cluster cluster;
        std::size_t parent = 0;
        Cell added;
    };

    Cell draw_widening(std::size_t parent, unsigned tips) {
        const Cluster& cluster = clusters_[parent];
        const int step = static_cast<int>(random_.below(3)) - 1;
        std::uint64_t skipped = random_.below(tips);
        for (const Cell* cell = shape(parent).begin();; ++cell) {
            if (cell->column == cluster.left && skipped-- == 0) {
                return cell_of(cell->row + step, cluster.left - 1);
            }
            if (cell->column == cluster.right && skipped-- == 0) {
                return cell_of(cell->row + step, cluster.right + 1);
            }
        }
    }

    Cell draw_filling(std::size_t parent) {
        const Cluster& cluster = clusters_[parent];
        const ShapeView cells = shape(parent);
        while (true) {
            // A step that stays where it is meets a flipped cell, and so is drawn again.
            const Cell from = cells.cells[random_.below(size_)];
            const auto step = static_cast<int>(random_.below(9));
            const Cell added = cell_of(from.row + step / 3 - 1, from.column + step % 3 - 1);
            if (added.column < cluster.left || added.column > cluster.right) continue;
            unsigned taken = 0;
            for (const Cell& cell : cells) {
                taken += ((cell.row ^ added.row) | (cell.column ^ added.column)) == 0 ? 1 : 0;
            }
            if (taken == 0) return added;
        }
    }

    Candidate child_of(std::size_t parent, Cell added, double share) const {
        Cluster child = clusters_[parent];
        child.weight *= share;
        child.bounds = capability_.with(added, shape(parent), child.bounds);
        child.left = std::min<int>(child.left, added.column);
        child.right = std::max<int>(child.right, added.column);
        return {child, parent, added};
    }

    std::vector<Candidate> resampled(const std::vector<Candidate>& candidates, unsigned size,
                                     unsigned quota) {
        struct Bin {
            double weight = 0;
            double step = 0;
            double next = 0;
        };
        std::vector<Bin> bins(importance_.bin_count());
        const auto bin_of = [&](const Cluster& cluster) -> Bin& {
            return bins[importance_.bin_of(size, cluster.width(), cluster.bounds)];
        };
        for (const Candidate& candidate : candidates) {
            bin_of(candidate.cluster).weight += candidate.cluster.weight;
        }
        for (std::size_t index = 0; index < bins.size(); ++index) {
            Bin& bin = bins[index];
            if (bin.weight == 0) continue;
            bin.step = bin.weight / importance_.clusters_for(size, index, bin.weight, quota);
            bin.next = bin.step * random_.fraction();
        }
        // Systematic resampling: a comb with even teeth, laid over each bin's weights.
        std::vector<Candidate> kept;
        kept.reserve(candidates.size());
        for (const Candidate& candidate : candidates) {
            Bin& bin = bin_of(candidate.cluster);
            bin.next -= candidate.cluster.weight;
            while (bin.next < 0) {
                kept.push_back(candidate);
                kept.back().cluster.weight = bin.step;
                bin.next += bin.step;
            }
        }
        return kept;
    }

    const CorrectionCapability& capability_;
    const ImportanceBins& importance_;
    unsigned quota_;
    Random random_;
    unsigned size_ = 1;
    std::vector<Cluster> clusters_{1};
    std::vector<Cell> cells_{1};
};

}  // namespace mbusim::lifetime
