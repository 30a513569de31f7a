// From a beam test's raw results to shapes and curves. docs/radiation.md has the methods.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <mbusim/faults/beam_flips.hpp>
#include <mbusim/faults/fault_config.hpp>
#include <mbusim/faults/upset_rate.hpp>

namespace mbusim {

struct GroupingOptions {
    unsigned reach = 3;                     ///< in rows and columns, for coordinates
    std::optional<std::uint64_t> bits;      ///< of the tested part; a logical log needs them
    std::vector<std::uint64_t> neighbours;  ///< of a logical log, if they are known
};

/// Cells that one particle flipped are an event.
struct BeamEvents {
    /// The XOR of the numbers of two cells that lie side by side.
    struct Neighbour {
        std::uint64_t value = 0;
        std::uint64_t pairs = 0;
    };

    std::uint64_t events = 0;
    std::uint64_t cells = 0;
    std::vector<std::uint64_t> sizes;       ///< counts of 1, 2, 3... cells
    std::map<Shape, std::uint64_t> shapes;  ///< none from a logical log
    std::vector<Neighbour> neighbours;      ///< of a logical log, the commonest first
    /// How often two events can be expected to pass for one. Nothing if the test did the grouping.
    std::optional<double> false_pairs;
    std::vector<std::string> warnings;
};

/// Throws InputError, with no place.
BeamEvents group_into_events(BeamFlips log, const GroupingOptions& options);

/// The steps under which these shapes are likeliest, each weighed by how often it was taken.
/// None if no shape has two cells.
std::vector<Step> fit_steps(const std::map<Shape, std::uint64_t>& shapes);

/// By Poisson likelihood where the runs have counts, else by least squares of the logarithms.
/// They must rise in x. Throws InputError, with no place.
Weibull fit_weibull(const std::vector<CrossSectionRun>& runs);

}  // namespace mbusim
