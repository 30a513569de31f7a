#pragma once

#include <vector>

#include "shape_pool.hpp"

namespace mbusim::lifetime {

/// Where a strike's shape comes from, and which of its cells may lie on the struck one.
struct ShapeSupply {
    const ShapeGroup* group = nullptr;
    Anchors anchors = Anchors::all;
};

/// Strikes that are about as dangerous, in the blend that each phase has of them.
class StrikeKind {
public:
    explicit StrikeKind(const Radiation& radiation) : by_phase_(radiation.phases.size()) {}

    void add(std::size_t phase, ShapeSupply supply, double rate) {
        by_phase_[phase].add(supply, rate);
    }

    /// For each cell and second.
    std::vector<double> rates(double factor = 1) const {
        std::vector<double> rates;
        rates.reserve(by_phase_.size());
        for (const Choice<ShapeSupply>& supplies : by_phase_)
            rates.push_back(factor * supplies.total());
        return rates;
    }
    ShapeSupply draw(std::size_t phase, Random& random) const {
        return by_phase_[phase].draw(random);
    }

private:
    std::vector<Choice<ShapeSupply>> by_phase_;
};

/// Calls `visit(phase, group, rate)` for each group that strikes in each phase.
template <class Visit>
void for_each_rate(const Radiation& radiation, const ShapePool& pool, Visit visit) {
    for (std::size_t phase = 0; phase < radiation.phases.size(); ++phase) {
        for (const auto& [shape_class, rate] : radiation.phases[phase].rates) {
            for (const std::size_t index : pool.groups_of(shape_class)) {
                const ShapeGroup& group = pool.groups()[index];
                visit(phase, group, rate * group.share);
            }
        }
    }
}

}  // namespace mbusim::lifetime
