#pragma once

#include <cmath>
#include <numeric>
#include <vector>

#include "growth_moves.hpp"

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
    /// `failing_share` is of all strikes, as far as it is known.
    explicit ImportanceBins(const CorrectionCapability& capability, double failing_share = 0)
        : capability_(&capability),
          failing_share_(failing_share),
          most_flips_(std::min(capability.most_flips_counted(), largest_small_size)),
          widest_told_apart_(
              std::clamp(capability.least_silent().width, largest_small_size, largest_size)) {}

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
        // A bin that would add little even if all of it failed needs little of its own.
        const double negligible = failing_share_ / 30;
        const double own_part =
            part_without_hazard * (weight < negligible ? weight / negligible : 1);
        return std::round(std::max(least, quota * affordable * own_part) * quotas +
                          quota * affordable * quotas_by_hazard *
                              hazards_[size * bin_count() + bin] / total_hazard_);
    }

private:
    /// Beyond this size there are fewer bins, and fewer clusters in each.
    static constexpr unsigned largest_small_size = 32;
    /// Beyond this one, clusters just grow.
    static constexpr unsigned largest_size = 128;

    const CorrectionCapability* capability_;
    double failing_share_;
    unsigned most_flips_;
    unsigned widest_told_apart_;
    std::vector<double> hazards_;  ///< by size, then bin
    double total_hazard_ = 0;
};

/// A weighted sample of the clusters that a StepLaw grows, rich in the long and thin ones.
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

        unsigned width() const { return right - left + 1; }
    };

    ClusterGrowth(const GrowthMoves& moves, const CorrectionCapability& capability,
                  const ImportanceBins& importance, unsigned quota, Random random)
        : moves_(moves),
          capability_(capability),
          importance_(importance),
          quota_(quota),
          random_(random),
          free_weights_(moves.tiers().size()) {
        free_moves({}, {}, free_weights_.data());
        // Copies of the first cell, or the whole sample would share its first step.
        resample(quota);
    }

    void grow_to(unsigned cells) {
        std::vector<Candidate> children;
        while (size_ < cells) {
            children.clear();
            children.reserve(clusters_.size() * moves_.most_children());
            for (std::size_t parent = 0; parent < clusters_.size(); ++parent)
                add_children(parent, children);
            keep(resampled(children, size_ + 1, quota_), size_ + 1);
        }
    }

    void resample(unsigned quota) {
        std::vector<Candidate> all;
        all.reserve(clusters_.size());
        for (const Cluster& cluster : clusters_) all.push_back({cluster, all.size(), {}});
        keep(resampled(all, size_, quota), size_);
    }

    const std::vector<Cluster>& clusters() const { return clusters_; }
    ShapeView shape(std::size_t cluster) const { return {&cells_[cluster * size_], size_}; }

private:
    struct Candidate {
        Cluster cluster;
        std::size_t parent = 0;
        Cell added;
    };

    struct EdgeCell {
        int row = 0;
        int depth = 0;  ///< in columns from that edge
        bool leftwards = false;
    };

    const double* free_weights(std::size_t cluster) const {
        return &free_weights_[cluster * moves_.tiers().size()];
    }

    /// Brings the weights of the moves that meet no flipped cell up to date, for one more cell.
    void free_moves(ShapeView cells, Cell added, double* by_tier) const {
        for (std::size_t tier = 0; tier < moves_.tiers().size(); ++tier) {
            by_tier[tier] += moves_.tiers()[tier].moves.total();
        }
        const auto staying = moves_.between(added, added);
        by_tier[staying.tier] -= staying.weight;
        for (const Cell& cell : cells) {
            const auto [tier, weight] = moves_.between(cell, added);
            if (weight > 0) by_tier[tier] -= 2 * weight;
        }
    }

    /// Makes these the sample. They have their added cell if `size` has room for it.
    void keep(const std::vector<Candidate>& kept, unsigned size) {
        const std::size_t tiers = moves_.tiers().size();
        std::vector<Cluster> clusters;
        std::vector<Cell> cells;
        std::vector<double> weights;
        clusters.reserve(kept.size());
        cells.reserve(kept.size() * size);
        weights.reserve(kept.size() * tiers);
        for (const auto& [cluster, parent, added] : kept) {
            clusters.push_back(cluster);
            cells.insert(cells.end(), shape(parent).begin(), shape(parent).end());
            weights.insert(weights.end(), free_weights(parent), free_weights(parent) + tiers);
            if (size == size_) continue;
            cells.push_back(added);
            free_moves(shape(parent), added, &weights[weights.size() - tiers]);
        }
        clusters_ = std::move(clusters);
        cells_ = std::move(cells);
        free_weights_ = std::move(weights);
        size_ = size;
    }

    /// Lists the cells from which a move can widen the cluster. Each may count for both edges.
    void find_edges(std::size_t parent) {
        const Cluster& cluster = clusters_[parent];
        const int reach = moves_.reach().column;
        near_edges_.resize(2 * std::size_t{size_} + 1);
        std::size_t count = 0;
        for (const Cell& cell : shape(parent)) {
            for (const EdgeCell edge : {EdgeCell{cell.row, cell.column - cluster.left, true},
                                        {cell.row, cluster.right - cell.column, false}}) {
                near_edges_[count] = edge;
                count += edge.depth < reach ? 1 : 0;
            }
        }
        near_edges_.resize(count);
        by_depth_.assign(reach, 0);
        for (const EdgeCell& edge : near_edges_) ++by_depth_[edge.depth];
    }

    /// One for each tier and each width that it can lead to, so that no width dies out.
    void add_children(std::size_t parent, std::vector<Candidate>& children) {
        const double* by_tier = free_weights(parent);
        const double free = std::accumulate(by_tier, by_tier + moves_.tiers().size(), 0.0);
        find_edges(parent);
        for (const GrowthMoves::Tier& tier : moves_.tiers()) {
            double filling = *by_tier++;
            // Few children of a rare tier outlast the resampling, so only some parents have any.
            constexpr unsigned one_in = 3;
            const bool is_rare = &tier != moves_.tiers().data();
            if (is_rare && random_.below(one_in) != 0) continue;
            const double all = is_rare ? free / one_in : free;
            for (std::size_t wider = 1; wider < tier.weights.size(); ++wider) {
                const double* weights = &tier.weights[wider];
                const double weight = std::inner_product(
                    weights, weights + (tier.weights.size() - wider), by_depth_.begin(), 0.0);
                if (weight == 0) continue;
                children.push_back(
                    child_of(parent, draw_widening(parent, tier, static_cast<int>(wider), weight),
                             weight / all));
                filling -= weight;
            }
            // Less than one move is only rounding.
            if (filling < tier.lightest / 2) continue;
            children.push_back(child_of(parent, draw_filling(parent, tier), filling / all));
        }
    }

    /// `weight` is that of all the tier's moves that make the cluster so much wider.
    Cell draw_widening(std::size_t parent, const GrowthMoves::Tier& tier, int wider,
                       double weight) {
        const Cluster& cluster = clusters_[parent];
        Random for_row = random_;
        random_.discard(1);
        double rest = weight * random_.fraction();
        EdgeCell from;
        for (auto edge = near_edges_.begin(); edge != near_edges_.end() && rest >= 0; ++edge) {
            const std::size_t length = edge->depth + wider;
            if (length >= tier.weights.size() || tier.weights[length] == 0) continue;
            rest -= tier.weights[length];
            from = *edge;
        }
        return cell_of(from.row + tier.rows[from.depth + wider].draw(for_row),
                       from.leftwards ? cluster.left - wider : cluster.right + wider);
    }

    Cell draw_filling(std::size_t parent, const GrowthMoves::Tier& tier) {
        const Cluster& cluster = clusters_[parent];
        const ShapeView cells = shape(parent);
        while (true) {
            const Cell from = cells.cells[random_.below(size_)];
            const Offset step = tier.moves.draw(random_);
            const Cell added = cell_of(from.row + step.row, from.column + step.column);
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
            // Where a double has no digits left to share a weight out with, the bin is dropped.
            if (bin.weight < 1e-280) {
                bin.next = 1;
                continue;
            }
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

    const GrowthMoves& moves_;
    const CorrectionCapability& capability_;
    const ImportanceBins& importance_;
    unsigned quota_;
    Random random_;
    unsigned size_ = 1;
    std::vector<Cluster> clusters_{1};
    std::vector<Cell> cells_{1};
    std::vector<double> free_weights_;  ///< by cluster, then tier
    // Of the parent at hand.
    std::vector<EdgeCell> near_edges_;
    std::vector<unsigned> by_depth_;  ///< how many of those
};

}  // namespace mbusim::lifetime
