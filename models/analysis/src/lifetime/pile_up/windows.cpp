#include "windows.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace mbusim::lifetime {
namespace {

/// Adds the windows of `codewords` that the scrubber first reaches after `until_visit` seconds.
void add_windows(const Radiation& radiation, double mission_seconds, double period,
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

}  // namespace

std::vector<Window> windows_of(const LifetimeProblem& problem, const Radiation& radiation,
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
