#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <mbusim/config/settings.hpp>

namespace mbusim::sweep {

constexpr std::size_t most_points = 1'000'000;

struct Axis {
    std::string key;
    std::vector<std::string> values;  ///< as --set would take them
    /// Whether it is given to the designer, as the radiation is. Only points that agree in every
    /// condition compete for the Pareto front.
    bool condition = false;
};

/// The product of a sweep's lists. Points count from 0, and the last axis changes fastest.
class Space {
public:
    Space() = default;
    /// Throws InputError beyond `most_points`.
    explicit Space(std::vector<Axis> axes);
    static Space of(const std::vector<SweepAxis>& lists);

    const std::vector<Axis>& axes() const { return axes_; }
    std::size_t size() const { return size_; }
    bool sweeps(const std::string& key) const;

    /// For each axis, the index of the point's value.
    std::vector<std::size_t> choices(std::size_t point) const;
    std::vector<std::string> values(std::size_t point) const;
    /// The first point with the same conditions.
    std::size_t conditions_of(std::size_t point) const;

    /// "point 7: ecc.code = "tmr-96-32", seed = "2"", safe to print.
    std::string describe(std::size_t point) const;

private:
    std::vector<Axis> axes_;
    std::size_t size_ = 1;
};

}  // namespace mbusim::sweep
