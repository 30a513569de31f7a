#pragma once

#include <memory>

#include "batches.hpp"
#include "specimen.hpp"

namespace mbusim::coverage {

/// The patterns of one model and size on one grid. Each function takes a restored specimen.
class PatternSource {
public:
    virtual ~PatternSource() = default;

    /// Flips the cells of a pattern that is drawn at random.
    virtual void flip_drawn(Specimen& specimen, Random& random) const = 0;
};

/// Patterns that are numbered from 0, so that a batch can start anywhere, and are drawn evenly.
class PatternSet : public PatternSource {
public:
    virtual double size() const = 0;

    /// Counts the patterns whose numbers the batch holds.
    virtual CoverageCounts count_each(Specimen& specimen, Batch batch) const = 0;
};

std::unique_ptr<PatternSet> any_patterns(unsigned cells, unsigned flips);
std::unique_ptr<PatternSet> burst_patterns(unsigned cells, unsigned flips);
/// For up to `largest_listed_cluster` flips.
std::unique_ptr<PatternSet> listed_clusters(const Grid& grid, unsigned flips);
/// Grown from neighbour to neighbour, as larger strikes are, but never beyond the grid.
std::unique_ptr<PatternSource> grown_clusters(const Grid& grid, unsigned flips);

}  // namespace mbusim::coverage
