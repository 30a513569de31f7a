#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "../../parallel.hpp"
#include "../draws.hpp"
#include "../exposure.hpp"
#include "cluster_growth.hpp"

namespace mbusim::lifetime {

/// Independent samples of the clusters that are too large to list.
constexpr unsigned island_count = 32;

/// The most hits that a sample can expect and yet see none, at the interval's level.
constexpr double unseen_hits = 3.84;

/// Puts into `flips` the stored cells under a shape whose row 0 and column 0 lie at `corner`.
inline void lay_shape(ShapeView shape, Position corner, const Geometry& geometry,
                      std::vector<CellAddress>& flips) {
    flips.clear();
    for (const Cell& cell : shape) {
        const auto stored = geometry.cell_at({corner.row + cell.row, corner.column + cell.column});
        if (stored) flips.push_back(*stored);
    }
}

/// Which cells of a shape may lie on the struck cell.
enum class Anchors { all, fullest, others };

/// A shape of a sample, and the island that grew it.
struct GrownShape {
    ShapeView shape;
    unsigned island = 0;
};

/// The shapes of one class that are about as dangerous: all of them, or a weighted sample.
struct ShapeGroup {
    std::size_t shape_class = 0;
    unsigned size = 0;
    unsigned flips =
        0;  ///< bounds FlipBounds::flips, unless it is CorrectionCapability::most_flips_counted()
    bool harmless = false;    ///< proven so
    unsigned wide_flips = 0;  ///< in a sample; it parts likely culprits from the rest
    /// Each shape has just `flips` cells that can bring so many into their codeword.
    bool singled_out = false;
    double share = 0;  ///< of its class

    std::vector<Cell> cells;  ///< shape after shape
    // A sample has these two for each shape.
    std::vector<double> running_shares;
    std::vector<std::uint8_t> islands;
    std::vector<std::uint64_t> fullest;  ///< if singled out: a bit for each of those cells

    bool complete() const { return islands.empty(); }
    std::size_t shape_count() const { return cells.size() / size; }
    ShapeView shape(std::size_t index) const { return {&cells[index * size], size}; }

    /// Draws a shape and lays one of its anchors on any cell of a codeword.
    std::optional<GrownShape> strike(std::uint64_t codeword, Anchors anchors,
                                     const Geometry& geometry, Random& random,
                                     std::vector<CellAddress>& flipped) const {
        const std::size_t index =
            complete() ? random.below(shape_count()) : draw_index(running_shares, random);
        const auto cell = static_cast<unsigned>(random.below(geometry.cells_per_codeword()));
        const Position struck = geometry.position_of({codeword, cell});
        std::uint64_t chosen = random.below(size);
        while (anchors != Anchors::all &&
               (((fullest[index] >> chosen) & 1) != 0) != (anchors == Anchors::fullest)) {
            chosen = random.below(size);
        }
        const Cell anchor = shape(index).cells[chosen];
        lay_shape(shape(index), {struck.row - anchor.row, struck.column - anchor.column}, geometry,
                  flipped);
        if (complete()) return std::nullopt;
        return GrownShape{shape(index), islands[index]};
    }
};

/// Every shape that a mission's strikes can have, in groups. Clusters that are too large to list
/// are grown on independent islands, whose disagreement measures the error of that sample.
class ShapePool {
public:
    /// The sample grows in proportion to `quota`.
    ShapePool(const Radiation& radiation, const CorrectionCapability& capability,
              const ImportanceBins& importance, unsigned quota, std::uint64_t seed, unsigned jobs)
        : capability_(capability), groups_by_class_(radiation.classes.size()) {
        std::vector<std::vector<std::size_t>> unlisted_by_law;
        for (std::size_t index = 0; index < radiation.classes.size(); ++index) {
            const ShapeClass& shapes = radiation.classes[index];
            if (shapes.shape ||
                (shapes.steps == nullptr && shapes.cells <= largest_listed_cluster)) {
                list(index, shapes);
                continue;
            }
            const auto alike = std::find_if(
                unlisted_by_law.begin(), unlisted_by_law.end(), [&](const auto& others) {
                    return radiation.classes[others.front()].steps == shapes.steps;
                });
            (alike != unlisted_by_law.end() ? *alike : unlisted_by_law.emplace_back())
                .push_back(index);
        }
        for (const std::vector<std::size_t>& unlisted : unlisted_by_law) {
            grow(radiation, unlisted, importance, quota, seed++, jobs);
        }
    }

    const std::vector<ShapeGroup>& groups() const { return groups_; }

    const std::vector<std::size_t>& groups_of(std::size_t shape_class) const {
        return groups_by_class_[shape_class];
    }

    /// Bounds the rate, for each cell and second, of the shapes that the sample may have missed
    /// altogether: the harmful ones, and those that could fail silently.
    double unseen_rate() const { return unseen_rate_; }
    double unseen_silent_rate() const { return unseen_silent_rate_; }

    /// How many clusters were kept from the growth.
    std::uint64_t samples() const { return samples_; }

private:
    /// An empty group of the kind that a shape belongs to.
    ShapeGroup kind_of(std::size_t shape_class, ShapeView shape, FlipBounds bounds) const {
        return {shape_class, shape.size, std::min(bounds.flips, capability_.most_flips_counted()),
                capability_.corrects(bounds)};
    }

    ShapeGroup& add(const ShapeGroup& kind, ShapeView shape, double share) {
        std::vector<std::size_t>& known = groups_by_class_[kind.shape_class];
        auto found = std::find_if(known.begin(), known.end(), [&](std::size_t index) {
            const ShapeGroup& other = groups_[index];
            return other.flips == kind.flips && other.harmless == kind.harmless &&
                   other.wide_flips == kind.wide_flips && other.singled_out == kind.singled_out;
        });
        if (found == known.end()) {
            found = known.insert(found, groups_.size());
            groups_.push_back(kind);
        }
        ShapeGroup& group = groups_[*found];
        group.cells.insert(group.cells.end(), shape.begin(), shape.end());
        group.share += share;
        return group;
    }

    void add_grown(std::size_t shape_class, GrownShape grown, FlipBounds bounds, double share) {
        ShapeGroup kind = kind_of(shape_class, grown.shape, bounds);
        if (!kind.harmless) kind.wide_flips = std::min(bounds.wide_flips, kind.flips);
        // Most cells of a large cluster leave one flip. Piling up needs the few that leave more.
        const std::uint64_t fullest =
            kind.flips > 1 && kind.size <= 64
                ? capability_.cells_sharing_a_codeword(grown.shape, kind.flips)
                : 0;
        kind.singled_out = weight(fullest) == kind.flips;

        ShapeGroup& group = add(kind, grown.shape, share);
        group.running_shares.push_back(group.share);
        group.islands.push_back(static_cast<std::uint8_t>(grown.island));
        if (group.singled_out) group.fullest.push_back(fullest);
    }

    void list(std::size_t shape_class, const ShapeClass& shapes) {
        std::vector<Cell> cells(shapes.cells);
        const ShapeView view{cells.data(), shapes.cells};
        if (shapes.shape) {
            std::transform(shapes.shape->begin(), shapes.shape->end(), cells.begin(),
                           [](Offset offset) { return cell_of(offset.row, offset.column); });
            add(kind_of(shape_class, view, capability_.bounds_of(view)), view, 1);
            return;
        }
        const std::vector<std::uint64_t>& clusters = packed_clusters(shapes.cells);
        for (std::uint64_t packed : clusters) {
            for (Cell& cell : cells) {
                const auto bit = static_cast<int>(lowest_bit(packed));
                cell = cell_of(bit / 8, bit % 8);
                packed &= packed - 1;
            }
            add(kind_of(shape_class, view, capability_.bounds_of(view)), view,
                1 / static_cast<double>(clusters.size()));
        }
    }

    /// The clusters of one class that an island keeps.
    struct Harvest {
        std::size_t shape_class = 0;
        double share = 0;  ///< of the class, that they stand for
        ClusterGrowth growth;
    };

    /// The classes that an island harvests, with the share of each that it then stands for. Of
    /// large sizes it takes a few from each octave, in proportion to their rates.
    static std::vector<std::pair<std::size_t, double>> classes_for_island(
        const Radiation& radiation, const std::vector<std::size_t>& classes, unsigned quota,
        double offset) {
        constexpr unsigned first_thinned_size = 32;
        std::map<unsigned, double> octave_rates;
        for (const std::size_t index : classes) {
            const ShapeClass& shapes = radiation.classes[index];
            if (shapes.cells >= first_thinned_size)
                octave_rates[highest_bit(shapes.cells)] += shapes.mean_rate;
        }
        std::vector<std::pair<std::size_t, double>> chosen;
        for (const std::size_t index : classes) {
            const ShapeClass& shapes = radiation.classes[index];
            const double sizes_per_octave = 2 * std::min(quota, shapes.cells < 128 ? 32U : 4U);
            const double chance = shapes.cells < first_thinned_size
                                      ? 1
                                      : std::clamp(sizes_per_octave * shapes.mean_rate /
                                                       octave_rates[highest_bit(shapes.cells)],
                                                   1.0 / island_count, 1.0);
            if ((offset += chance) < 1) continue;
            offset -= 1;
            chosen.emplace_back(index, 1 / chance / island_count);
        }
        return chosen;
    }

    void grow(const Radiation& radiation, const std::vector<std::size_t>& classes,
              const ImportanceBins& importance, unsigned quota, std::uint64_t seed, unsigned jobs) {
        constexpr std::size_t most_cells = std::size_t{24} << 20;  // in all harvests together
        const std::uint64_t first_stream = ~(std::uint64_t{quota} * (island_count + 1));
        const double offset =
            Random(seed, Stream::lifetime, first_stream - island_count).fraction();
        const GrowthMoves moves(radiation.classes[classes.front()].law());
        auto harvests = map_chunks(island_count, jobs, [&](std::size_t island) {
            ClusterGrowth growth(moves, capability_, importance, quota,
                                 Random(seed, Stream::lifetime, first_stream - island));
            const auto chosen = classes_for_island(
                radiation, classes, quota, (static_cast<double>(island) + offset) / island_count);
            std::vector<Harvest> kept;
            kept.reserve(chosen.size());
            for (const auto& [shape_class, share] : chosen) {
                const unsigned size = radiation.classes[shape_class].cells;
                growth.grow_to(size);
                ClusterGrowth& sample =
                    kept.emplace_back(Harvest{shape_class, share, growth}).growth;
                // Growth needs many clusters to find the rare ones, but fewer serve to stand for
                // them.
                unsigned quota_kept = std::max(std::min(quota, 16U), quota / 8);
                if (quota_kept < quota) sample.resample(quota_kept);
                while (quota_kept > 1 && sample.clusters().size() * size >
                                             most_cells / island_count / chosen.size()) {
                    sample.resample(quota_kept /= 2);
                }
            }
            return kept;
        });

        std::map<std::size_t, std::map<unsigned, double>> heaviest_by_class;
        for (unsigned island = 0; island < island_count; ++island) {
            for (const auto& [shape_class, class_share, growth] :
                 std::exchange(harvests[island], {})) {
                for (std::size_t number = 0; number < growth.clusters().size(); ++number) {
                    const ClusterGrowth::Cluster& cluster = growth.clusters()[number];
                    const double share = cluster.weight * class_share;
                    add_grown(shape_class, {growth.shape(number), island}, cluster.bounds, share);
                    double& heaviest = heaviest_by_class[shape_class][cluster.width()];
                    heaviest = std::max(heaviest, share);
                }
                samples_ += growth.clusters().size();
            }
        }
        for (const auto& of_class : heaviest_by_class) {
            const std::map<unsigned, double>& heaviest_by_width = of_class.second;
            const ShapeClass& shapes = radiation.classes[of_class.first];
            const auto unseen_beyond = [&](Limits harmful) {
                if (shapes.cells < harmful.cells || shapes.most_columns() < harmful.width)
                    return 0.0;
                double heaviest = heaviest_by_width.rbegin()->second;
                for (const auto& [width, share] : heaviest_by_width) {
                    if (width >= harmful.width) heaviest = std::max(heaviest, share);
                }
                return shapes.mean_rate * std::min(1.0, unseen_hits * heaviest);
            };
            unseen_rate_ += unseen_beyond(capability_.least_harmful());
            unseen_silent_rate_ += unseen_beyond(capability_.least_silent());
        }
    }

    const CorrectionCapability& capability_;
    std::vector<ShapeGroup> groups_;
    std::vector<std::vector<std::size_t>> groups_by_class_;
    double unseen_rate_ = 0;
    double unseen_silent_rate_ = 0;
    std::uint64_t samples_ = 0;
};

}  // namespace mbusim::lifetime
