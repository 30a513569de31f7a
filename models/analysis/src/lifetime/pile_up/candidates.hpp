// The strikes that may reach a codeword.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "../readings/timetable.hpp"
#include "../shapes/strike_kind.hpp"

namespace mbusim::lifetime {

/// A candidate is a shape with any of its cells on any of a codeword's. That meets a strike once
/// for each cell that it flips there, so candidates are more frequent than strikes.
struct Candidate {
    Moment time = 0;
    std::size_t shape_class = 0;
    std::vector<CellAddress> cells;
    std::optional<GrownShape> grown;
    double chance = 0;  ///< to be a real strike
};

/// Candidates by the most flips that they bring to their codeword. The last kind has that many or
/// more, and kind 0 has all candidates.
inline std::vector<StrikeKind> candidate_kinds(const Radiation& radiation, const ShapePool& pool,
                                               unsigned most_flips_counted) {
    std::vector<StrikeKind> kinds(most_flips_counted + 1, StrikeKind(radiation));
    for_each_rate(radiation, pool, [&](std::size_t phase, const ShapeGroup& group, double rate) {
        kinds[0].add(phase, {&group}, rate * group.size);
        if (group.singled_out) {
            kinds[group.flips].add(phase, {&group, Anchors::fullest}, rate * group.flips);
            kinds[group.flips - 1].add(phase, {&group, Anchors::others},
                                       rate * (group.size - group.flips));
        } else {
            kinds[group.flips].add(phase, {&group}, rate * group.size);
        }
    });
    return kinds;
}

/// How often each kind reaches one codeword during a mission.
class Candidates {
public:
    static constexpr unsigned any_flips = 0;

    /// Rates are lowered until no window expects more than `most_followed` candidates.
    Candidates(const Timetable& timetable, const std::vector<StrikeKind>& kinds,
               double most_followed)
        : timetable_(timetable), kinds_(kinds) {
        const double cells = timetable.problem().format.code().n();
        heaviest_ = Intensity(timetable.calendar(), kinds[any_flips].rates(cells))
                        .heaviest_dose(timetable.longest_window());
        share_followed_ = heaviest_ > most_followed ? most_followed / heaviest_ : 1;
        for (const StrikeKind& kind : kinds) {
            intensities_.emplace_back(timetable.calendar(), kind.rates(cells * share_followed_));
        }
    }

    const Timetable& timetable() const { return timetable_; }
    unsigned most_flips() const { return static_cast<unsigned>(kinds_.size() - 1); }
    /// For a codeword, not for a cell.
    const Intensity& intensity(unsigned flips) const { return intensities_[flips]; }
    /// What the heaviest window expects at the true rate.
    double heaviest() const { return heaviest_; }
    double share_followed() const { return share_followed_; }

    void lay(unsigned flips, std::uint64_t codeword, Moment time, Random& random,
             Candidate& laid) const {
        const auto [group, anchors] =
            kinds_[flips].draw(timetable_.calendar().phase_at(time), random);
        laid.time = time;
        laid.shape_class = group->shape_class;
        laid.grown =
            group->strike(codeword, anchors, timetable_.problem().geometry, random, laid.cells);
        const auto own =
            std::count_if(laid.cells.begin(), laid.cells.end(),
                          [&](const CellAddress& flip) { return flip.codeword == codeword; });
        // A real strike starts from a stored cell, so a shape that overhangs is that much rarer.
        laid.chance =
            static_cast<double>(laid.cells.size()) / group->size / static_cast<double>(own);
    }

private:
    const Timetable& timetable_;
    const std::vector<StrikeKind>& kinds_;
    std::vector<Intensity> intensities_;
    double heaviest_ = 0;
    double share_followed_ = 1;
};

}  // namespace mbusim::lifetime
