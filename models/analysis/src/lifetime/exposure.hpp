#pragma once

#include <optional>
#include <vector>

#include <mbusim/analysis/lifetime.hpp>

// What the memory is exposed to: the radiation, and the windows in which its flips can pile up.

namespace mbusim::lifetime {

/// All clusters of a size, or one burst or pattern.
struct ShapeClass {
    unsigned cells = 0;
    std::optional<Shape> shape;
};

/// For each phase of the mission, the strikes that a cell expects from it.
using Doses = std::vector<double>;

double total_of(const Doses& doses);

/// A mission's phases, one after the other, with the time that they leave over as the last.
struct Radiation {
    struct Phase {
        double share = 0;
        double strikes_per_cell_second = 0;
        std::vector<double> class_probabilities;
    };

    /// Throws InputError.
    explicit Radiation(const LifetimeProblem& problem);

    Doses doses_in(double mission_seconds) const;
    /// The strikes of one class that a cell expects.
    double dose_of(std::size_t shape_class, const Doses& doses) const;
    unsigned widest_shape() const;

    std::vector<ShapeClass> classes;  ///< by size; only those that strike at some time
    std::vector<Phase> phases;
};

/// The time between two readings of a codeword, and how many such windows the mission has, over
/// all codewords.
struct Window {
    Doses doses;
    double count = 0;
};

/// The windows that the scrubber cuts from a mission of this length.
std::vector<Window> windows_of(const LifetimeProblem& problem, const Radiation& radiation,
                               double mission_seconds);

}  // namespace mbusim::lifetime
