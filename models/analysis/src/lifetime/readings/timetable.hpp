#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <mbusim/analysis/access_history.hpp>

#include "../exposure.hpp"

namespace mbusim::lifetime {

/// When the codewords of a mission are cleaned and read, as far as all trials share that.
///
/// A *window* runs from one cleaning of a codeword to the next, and a *wait* from one use of it
/// to the next. An idle memory has only the scrubber's visits and a reading at the mission's end,
/// so there the two are the same.
class Timetable {
public:
    /// The waits in which a strike can matter, and whose windows are about as long.
    struct Band {
        Moment longest_window = 0;
        Moment longest_wait = 0;
        double codewords = 0;  ///< that are in such a wait, on average
    };

    /// Throws InputError.
    Timetable(const LifetimeProblem& problem, const Radiation& radiation, double mission_seconds)
        : problem_(problem),
          radiation_(radiation),
          calendar_(radiation, mission_seconds),
          words_(divide_rounding_up(problem.geometry.codewords(),
                                    problem.format.codewords_per_word())) {
        const Moment mission = calendar_.mission().end;
        if (const auto period = problem.scrub_period_seconds) {
            if (!std::isfinite(*period) || *period <= 0) {
                throw InputError("scrub.period", "a pass must take some time",
                                 "give a time such as \"1 hour\", or \"off\"");
            }
            period_ = std::max<Moment>(1, calendar_.moments_in(*period));
        }
        const Moment longest = period_ == 0 ? mission : std::min(mission, period_);
        if (!problem.workload) {
            bands_.push_back(
                {longest, longest,
                 problem.banks.count * static_cast<double>(problem.geometry.codewords())});
            return;
        }
        const AccessHistory::Setup& setup = problem.workload->setup();
        cycle_ = std::max<Moment>(1, calendar_.moments_in(setup.cycle_seconds));
        for (const AccessHistory::Band& band : problem.workload->bands()) {
            bands_.push_back({std::min(longest, moments_in_cycles(band.longest_window)),
                              std::min(mission, moments_in_cycles(band.longest_wait)),
                              band.running_cycles.back() / static_cast<double>(setup.pass_cycles)});
        }
        std::uint64_t slots = 1;
        for (const AccessHistory::Zone& zone : setup.zones) slots = std::max(slots, zone.slots);
        if (static_cast<double>(cycle_) * static_cast<double>(setup.pass_cycles) *
                static_cast<double>(slots) >
            1e37) {
            throw InputError("mission.duration", "the mission is far shorter than the workload",
                             "lengthen it, or shorten the workload");
        }
    }
    Timetable(const Timetable&) = delete;
    Timetable& operator=(const Timetable&) = delete;

    const LifetimeProblem& problem() const { return problem_; }
    const Radiation& radiation() const { return radiation_; }
    const Calendar& calendar() const { return calendar_; }
    const std::vector<Band>& bands() const { return bands_; }
    Moment longest_window() const {
        Moment longest = 0;
        for (const Band& band : bands_) longest = std::max(longest, band.longest_window);
        return longest;
    }

    /// Zero without a scrubber.
    Moment scrub_period() const { return period_; }
    Moment words_per_bank() const { return words_; }

    /// The scrubber reaches word w of a bank's N at (w + 1) / N of each period.
    Span between_scrubs(std::uint64_t codeword, Moment time) const {
        if (period_ == 0) return calendar_.mission();
        const Moment turn = codeword / problem_.format.codewords_per_word() + 1;
        const Moment visit = period_ / words_ * turn + period_ % words_ * turn / words_;
        const Moment last = time - (time + period_ - visit) % period_;
        return calendar_.mission().within({last, last + period_});
    }

    Moment cycle() const { return cycle_; }
    Moment moments_in_cycles(float cycles) const {
        return static_cast<Moment>(std::min(cycles * static_cast<double>(cycle_), 1e37));
    }

    /// Whether accesses come at set times of the mission, as a trace's do.
    bool is_periodic() const {
        return problem_.workload && problem_.workload->setup().zones.empty();
    }

    /// Where Readings::draw() looks for a time in `span`: the whole passes that overlap it.
    Span drawn_from(Span span) const {
        if (!is_periodic()) return span;
        const Moment pass = cycle_ * problem_.workload->setup().pass_cycles;
        return {span.begin / pass * pass, ((span.end - 1) / pass + 1) * pass};
    }
    /// The codeword-seconds that such a draw stands for.
    long double exposure(std::size_t band, Span span) const {
        if (span.length() <= 0) return 0;
        return static_cast<long double>(bands_[band].codewords) *
               calendar_.seconds_in(drawn_from(span).length());
    }

private:
    const LifetimeProblem& problem_;
    const Radiation& radiation_;
    Calendar calendar_;
    Moment words_;
    Moment period_ = 0;
    Moment cycle_ = 0;
    std::vector<Band> bands_;
};

}  // namespace mbusim::lifetime
