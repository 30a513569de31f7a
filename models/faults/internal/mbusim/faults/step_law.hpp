#pragma once

#include <vector>

#include <mbusim/faults/fault_config.hpp>

namespace mbusim {

/// The most rows or columns that a grown cluster may span.
constexpr unsigned farthest_reach = 32'767;

/// How a cluster grows: from any of its cells by a random step, and again if that cell is taken.
class StepLaw {
public:
    /// A step with its signs.
    struct Move {
        Offset offset;
        double weight = 0;
    };

    /// Throws InputError, with no place.
    explicit StepLaw(const std::vector<Step>& steps);
    /// To the eight cells that touch by an edge or a corner.
    static const StepLaw& touching();

    const std::vector<Step>& steps() const { return steps_; }
    /// In row-major order. The heaviest weighs 1.
    const std::vector<Move>& moves() const { return moves_; }
    /// The longest move along each axis.
    Offset reach() const { return reach_; }

    Shape grow(unsigned cells, Random& random) const;
    /// Every shape of one more cell, from every shape of a size. The weights are probabilities.
    std::vector<WeightedShape> grow_all(const std::vector<WeightedShape>& shapes) const;

    friend bool operator==(const StepLaw& left, const StepLaw& right);

private:
    std::vector<Step> steps_;
    std::vector<Move> moves_;
    std::vector<double> running_weights_;
    Offset reach_;
};

/// The cells in row-major order, pushed against row 0 and column 0.
Shape normalised(Shape cells);

}  // namespace mbusim
