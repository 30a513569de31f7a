#include "radiation.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include <mbusim/base/input_error.hpp>
#include <mbusim/faults/strike_model.hpp>

namespace mbusim::lifetime {
namespace {

/// Decimal shares that should add up to 1 can miss it by this much.
constexpr double share_rounding = 1e-12;

std::vector<MissionPhase> whole_mission(const LifetimeProblem& problem) {
    const double seconds = problem.mission.duration_seconds;
    if (!std::isfinite(seconds) || seconds <= 0) {
        throw InputError("mission.duration", "a mission must take some time",
                         "give a time such as \"5 years\"");
    }
    if (const auto period = problem.scrub_period_seconds;
        period && (!std::isfinite(*period) || *period <= 0)) {
        throw InputError("scrub.period", "a pass must take some time",
                         "give a time such as \"1 hour\", or \"off\"");
    }
    std::vector<MissionPhase> phases = problem.mission.phases;
    double left_over = 1;
    for (const MissionPhase& phase : phases) {
        left_over -= phase.share;
        if (!(phase.share >= 0 && left_over >= -1e-9)) {
            throw InputError("mission.phase", "no time is left for " + quote(phase.name),
                             "use shares of zero or more that add up to at most 1");
        }
    }
    phases.push_back({"", left_over > share_rounding ? left_over : 0, problem.faults});
    return phases;
}

}  // namespace

double total_of(const Doses& doses) {
    return std::accumulate(doses.begin(), doses.end(), 0.0);
}

Radiation::Radiation(const LifetimeProblem& problem) {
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

Doses Radiation::doses_in(double mission_seconds) const {
    Doses doses;
    doses.reserve(phases.size());
    for (const Phase& phase : phases) {
        doses.push_back(phase.strikes_per_cell_second * phase.share * mission_seconds);
    }
    return doses;
}

double Radiation::dose_of(std::size_t shape_class, const Doses& doses) const {
    double dose = 0;
    for (std::size_t index = 0; index < phases.size(); ++index) {
        dose += doses[index] * phases[index].class_probabilities[shape_class];
    }
    return dose;
}

unsigned Radiation::widest_shape() const {
    unsigned widest = 0;
    for (const auto& [cells, shape] : classes) {
        const std::size_t width = shape ? picture_of(*shape).front().size() : cells;
        widest = std::max(widest, static_cast<unsigned>(width));
    }
    return widest;
}

}  // namespace mbusim::lifetime
