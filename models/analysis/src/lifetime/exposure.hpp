#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>
#include <vector>

#include <mbusim/analysis/lifetime.hpp>
#include <mbusim/base/input_error.hpp>
#include <mbusim/faults/settings.hpp>
#include <mbusim/faults/strike_model.hpp>

// What the memory is exposed to: the radiation, and the windows in which its flips can pile up.

namespace mbusim::lifetime {

/// Decimal shares that should add up to 1 can miss it by this much.
constexpr double share_rounding = 1e-12;

inline std::vector<MissionPhase> whole_mission(const LifetimeProblem& problem) {
    check_mission(problem.mission);
    if (const auto period = problem.scrub_period_seconds;
        period && (!std::isfinite(*period) || *period <= 0)) {
        throw InputError("scrub.period", "a pass must take some time",
                         "give a time such as \"1 hour\", or \"off\"");
    }
    std::vector<MissionPhase> phases = problem.mission.phases;
    double left_over = 1;
    for (const MissionPhase& phase : phases) left_over -= phase.share;
    phases.push_back({"", left_over > share_rounding ? left_over : 0, problem.faults});
    return phases;
}

/// All clusters of a size, or one burst or pattern.
struct ShapeClass {
    unsigned cells = 0;
    std::optional<Shape> shape;
};

/// For each phase of the mission, the strikes that a cell expects from it.
using Doses = std::vector<double>;

inline double total_of(const Doses& doses) {
    return std::accumulate(doses.begin(), doses.end(), 0.0);
}

/// A mission's phases, one after the other, with the time that they leave over as the last.
struct Radiation {
    struct Phase {
        double share = 0;
        double strikes_per_cell_second = 0;
        std::vector<double> class_probabilities;
    };

    /// Throws InputError.
    explicit Radiation(const LifetimeProblem& problem) {
        const std::vector<MissionPhase> mission = whole_mission(problem);
        std::map<std::pair<unsigned, std::optional<Shape>>, std::vector<double>> probabilities;
        for (const MissionPhase& phase : mission) {
            const StrikeModel strikes(phase.faults);
            if (phase.share == 0) continue;
            phases.push_back({phase.share, strikes.strikes_per_cell_second()});
            if (strikes.strikes_per_cell_second() == 0) continue;
            for (const auto& [probability, cells, shape] : strikes.shape_classes()) {
                std::vector<double>& by_phase = probabilities[{cells, shape}];
                by_phase.resize(mission.size());
                by_phase[phases.size() - 1] += probability;
            }
        }
        for (const auto& [shapes, by_phase] : probabilities) {
            classes.push_back({shapes.first, shapes.second});
            for (std::size_t index = 0; index < phases.size(); ++index) {
                phases[index].class_probabilities.push_back(by_phase[index]);
            }
        }
        const double strikes = total_of(doses_in(problem.mission.duration_seconds)) *
                               static_cast<double>(problem.geometry.cell_count());
        if (strikes > 1e200) {
            throw InputError("faults.rate", "the mission has more strikes than can be counted",
                             "lower the rate or shorten the mission");
        }
    }

    Doses doses_in(double mission_seconds) const {
        Doses doses;
        doses.reserve(phases.size());
        for (const Phase& phase : phases) {
            doses.push_back(phase.strikes_per_cell_second * phase.share * mission_seconds);
        }
        return doses;
    }

    /// The strikes of one class that a cell expects.
    double dose_of(std::size_t shape_class, const Doses& doses) const {
        double dose = 0;
        for (std::size_t index = 0; index < phases.size(); ++index) {
            dose += doses[index] * phases[index].class_probabilities[shape_class];
        }
        return dose;
    }

    unsigned widest_shape() const {
        unsigned widest = 0;
        for (const auto& [cells, shape] : classes) {
            const std::size_t width = shape ? picture_of(*shape).front().size() : cells;
            widest = std::max(widest, static_cast<unsigned>(width));
        }
        return widest;
    }

    std::vector<ShapeClass> classes;  ///< by size; only those that strike at some time
    std::vector<Phase> phases;
};

/// The time between two readings of a codeword, and how many such windows the mission has, over
/// all codewords.
struct Window {
    Doses doses;
    double count = 0;
};

/// Adds the windows of `codewords` that the scrubber first reaches after `until_visit` seconds.
inline void add_windows(const Radiation& radiation, double mission_seconds, double period,
                        double until_visit, double codewords, std::map<Doses, double>& counts) {
    Doses open(radiation.phases.size());
    for (std::size_t index = 0; index < open.size(); ++index) {
        const double rate = radiation.phases[index].strikes_per_cell_second;
        double seconds = radiation.phases[index].share * mission_seconds;
        if (seconds >= until_visit) {
            open[index] = rate * until_visit;
            counts[open] += codewords;
            const double rest = std::fmod(seconds - until_visit, period);
            open.assign(open.size(), 0);
            open[index] = rate * period;
            counts[open] += codewords * std::round((seconds - until_visit - rest) / period);
            seconds = rest;
            until_visit = period;
        }
        open[index] = rate * seconds;
        until_visit -= seconds;
    }
    counts[open] += codewords;
}

/// The windows that the scrubber cuts from a mission of this length.
inline std::vector<Window> windows_of(const LifetimeProblem& problem, const Radiation& radiation,
                                      double mission_seconds) {
    const auto codewords = static_cast<double>(problem.geometry.codewords());
    std::map<Doses, double> counts;
    if (const auto period = problem.scrub_period_seconds) {
        // The scrubber reaches word w of N at (w + 1) / N of a period, so a word's first and last
        // windows depend on its address. Words are taken in bands, by the middle of each; the more
        // whole periods a phase has, the less those windows matter.
        const double words = std::ceil(codewords / problem.format.codewords_per_word());
        const double visited = std::min(words, std::floor(mission_seconds / *period * words));
        double periods = mission_seconds / *period;
        for (const Radiation::Phase& phase : radiation.phases) {
            periods = std::min(periods, phase.share * mission_seconds / *period);
        }
        const double bands = std::min({visited, 64.0, std::ceil(128 / std::sqrt(periods)) + 1});
        for (unsigned band = 0; band < bands; ++band) {
            const double middle = (band + 0.5) * visited / bands + 0.5;
            add_windows(radiation, mission_seconds, *period, middle / words * *period,
                        codewords * visited / words / bands, counts);
        }
        counts[radiation.doses_in(mission_seconds)] += codewords * (words - visited) / words;
    } else {
        counts[radiation.doses_in(mission_seconds)] = codewords;
    }
    std::vector<Window> windows;
    for (const auto& [doses, count] : counts) {
        if (count > 0 && total_of(doses) > 0) windows.push_back({doses, count});
    }
    return windows;
}

}  // namespace mbusim::lifetime
