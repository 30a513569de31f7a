#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "../sampling.hpp"
#include "background.hpp"

namespace mbusim::lifetime {

/// Later strikes that are rare have strata of their own, up to this many; the last stands for any
/// more, which would change little. Frequent ones just come at their own rate.
constexpr unsigned most_later_strikes = 3;
inline bool later_strikes_are_rare(const Candidates& candidates) {
    return candidates.heaviest() < 0.05;
}

/// Waits of one band during a stretch of one phase. The lists are by flips.
struct Site {
    std::size_t band = 0;
    Span stretch;
    long double exposure = 0;  ///< in codeword-seconds
    std::vector<double> rates;
    std::vector<double> window_doses;  ///< no window that touches the stretch has more
    std::vector<double> wait_doses;    ///< nor any wait
};

/// Plays out the strikes on one codeword, the victim, with its neighbours and their real readings.
///
/// A mission is doomed by the first strike after which some reading must fail. The victim counts
/// if its last strike is that one. A failure counts once, so the codewords that it breaks share it.
/// Later strikes on the one that is read first can still change how it ends.
class PileUpTrial {
public:
    PileUpTrial(const Candidates& candidates, bool forces_later)
        : candidates_(candidates),
          forces_later_(forces_later),
          timetable_(candidates.timetable()),
          readings_(timetable_),
          scene_(readings_),
          background_(candidates, scene_) {}

    /// The victim meets candidates with these flips in one window, and no others, and then the
    /// `later` ones before its next use. A trial's weight is its share of the site's bounds.
    void play(const Site& site, const std::vector<unsigned>& piled,
              const std::vector<unsigned>& later, Random& random, Tally& tally) {
        const auto anchor = readings_.draw(site.band, site.stretch, random);
        if (!anchor) return;
        victim_ = anchor->codeword;
        const Span scrubs = timetable_.between_scrubs(victim_, anchor->time);
        const Span wait = anchor->wait.within(scrubs);
        const Span window{std::max(scrubs.begin, anchor->cleaned), wait.end};
        weight_ = 1;
        if (!lay_piled(site, piled, anchor->time, window, wait, random) || !may_break_victim())
            return;

        scene_.clear();
        for (const Candidate& strike : laid_) scene_.add(strike.cells, strike.time);
        const std::size_t last = laid_.size() - 1;
        const Moment doom = laid_.back().time;
        // Asked first without the background, which takes far longer and only adds damage.
        if (!survives_before(last)) return;
        for (std::size_t strike = 0; strike < last; ++strike) scene_.set_present(strike, false);
        background_.settle(doom, random);
        if (scene_.size() > laid_.size() &&
            (background_reaches_victim(window) || !survives_before(last)))
            return;
        for (std::size_t strike = 0; strike < last; ++strike) scene_.set_present(strike, true);
        scene_.set_present(last, true);

        // An idle memory's next use is the scrubber's visit.
        const bool idle = !timetable_.problem().workload;
        const Span until_use =
            timetable_.calendar().mission().within({doom, idle ? wait.end : anchor->wait.end});
        const Verdict lone_verdict = idle ? Verdict::any_silent : Verdict::first_reading;
        if (const auto alone = scene_.failure_alone(last, lone_verdict)) {
            if (add_later(victim_, site, later, until_use, random)) {
                count_change(*alone, scene_.failure_at(last, lone_verdict), tally);
            }
            return;
        }
        std::optional<Failure> failure = scene_.failure_at(last, Verdict::first_reading);
        if (!failure) return;
        const Failure first = *failure;
        // The strata of later strikes are about the victim, so then it must be the first itself.
        const std::size_t sharers =
            later.empty() ? scene_.failed_alike(first, victim_) : first.codeword == victim_;
        if (sharers == 0) return;
        weight_ /= static_cast<double>(sharers);
        const std::size_t strikes = scene_.size();
        if (!add_later(first.codeword, site, later,
                       first.codeword == victim_ ? until_use : Span{doom, first.time}, random))
            return;
        if (scene_.size() != strikes) failure = scene_.failure_at(last, Verdict::first_reading);
        if (!failure) return;
        tally.count(failure->outcome, weight_);
        if (!idle) tally.victims.emplace_back(readings_.word_of(failure->codeword), weight_);
        for (const Candidate& strike : laid_) {
            if (strike.grown) tally.blame(*strike.grown, failure->outcome, weight_);
            tally.credit(timetable_.radiation(), strike.shape_class,
                         timetable_.calendar().phase_at(strike.time), failure->outcome,
                         weight_ / static_cast<double>(laid_.size()));
        }
    }

    /// The fewest of so many strikes that can lie in the last one's wait.
    static unsigned fewest_in_wait(const Timetable& timetable, unsigned strikes) {
        return timetable.problem().workload ? 1 : strikes;
    }

private:
    /// Leaves them in order of time. False if one of the kinds never comes in this window.
    bool lay_piled(const Site& site, const std::vector<unsigned>& piled, Moment first_time,
                   Span window, Span wait, Random& random) {
        laid_.resize(piled.size());
        unsigned in_wait = 0;
        for (std::size_t strike = 0; strike < piled.size(); ++strike) {
            Moment time = first_time;
            if (strike > 0) {
                const Intensity& intensity = candidates_.intensity(piled[strike]);
                weight_ *= intensity.dose(window) / site.window_doses[piled[strike]];
                if (weight_ == 0) return false;
                time = intensity.draw(window, random);
            }
            candidates_.lay(piled[strike], victim_, time, random, laid_[strike]);
            weight_ *= laid_[strike].chance;
            in_wait += strike == 0 || wait.holds(time) ? 1 : 0;
        }
        // Any strike in the wait could have been the one that was drawn first.
        weight_ *=
            static_cast<double>(fewest_in_wait(timetable_, static_cast<unsigned>(piled.size()))) /
            in_wait;
        std::sort(laid_.begin(), laid_.end(), [](const Candidate& one, const Candidate& other) {
            return one.time < other.time;
        });
        return true;
    }

    /// Whether the last strike does, with the others or alone.
    bool may_break_victim() {
        cells_.clear();
        for (auto strike = laid_.rbegin(); strike != laid_.rend(); ++strike) {
            for (const auto& [codeword, cell] : strike->cells) {
                if (codeword == victim_) cells_.push_back(cell);
            }
            const bool worth_asking = strike == laid_.rbegin() || strike + 1 == laid_.rend();
            if (worth_asking && is_failure(readings_.screen().classify(victim_, cells_)))
                return true;
        }
        return false;
    }

    /// Makes the strikes before this one present.
    bool survives_before(std::size_t last) {
        for (std::size_t strike = 0; strike < last; ++strike) scene_.set_present(strike, true);
        for (std::size_t strike = 0; strike < last; ++strike) {
            if (scene_.failure_at(strike, Verdict::first_reading)) return false;
        }
        return true;
    }

    bool background_reaches_victim(Span window) const {
        bool reaches = false;
        for (std::size_t strike = laid_.size(); strike < scene_.size(); ++strike) {
            if (!scene_.is_present(strike) || !window.holds(scene_.time_of(strike))) continue;
            scene_.for_each_codeword(
                strike, [&](std::uint64_t codeword) { reaches |= codeword == victim_; });
        }
        return reaches;
    }

    /// False if one of the kinds never comes in this span.
    bool add_later(std::uint64_t codeword, const Site& site, const std::vector<unsigned>& later,
                   Span span, Random& random) {
        const auto add = [&](unsigned flips) {
            candidates_.lay(flips, codeword, candidates_.intensity(flips).draw(span, random),
                            random, later_);
            if (random.fraction() < later_.chance)
                scene_.set_present(scene_.add(later_.cells, later_.time), true);
        };
        const double expected = candidates_.intensity(Candidates::any_flips).dose(span);
        if (!forces_later_) {
            // Some dozens leave a codeword in ruins, as any more would.
            for (double left = std::min(expected, 32.0); (left -= draw_exponential(random)) > 0;)
                add(Candidates::any_flips);
            return true;
        }
        weight_ *=
            later.size() < most_later_strikes ? std::exp(-expected) : weight_of_tail(expected);
        for (const unsigned flips : later) {
            weight_ *= candidates_.intensity(flips).dose(span) / site.wait_doses[flips];
            if (weight_ == 0) return false;
            add(flips);
        }
        return true;
    }

    /// The chance of three or more, over expected^3 / 3!.
    static double weight_of_tail(double expected) {
        static_assert(most_later_strikes == 3);
        if (expected < 0.01) return std::exp(-0.75 * expected);
        const double fewer = std::exp(-expected) * (1 + expected + expected * expected / 2);
        return (1 - fewer) * 6 / std::pow(expected, 3);
    }

    /// SingleStrikeTerm has counted this failure. A change in it is booked to one codeword.
    void count_change(const Failure& alone, const std::optional<Failure>& together,
                      Tally& tally) const {
        if (together && together->outcome == alone.outcome) return;
        if (together && together->outcome == Outcome::silent) {
            if (together->codeword == victim_) tally.count(turned_silent, weight_);
        } else if (alone.codeword == victim_) {
            tally.count(together ? turned_flagged : masked, weight_);
        }
    }

    const Candidates& candidates_;
    bool forces_later_;
    const Timetable& timetable_;
    Readings readings_;
    Scene scene_;
    Background background_;

    std::uint64_t victim_ = 0;
    double weight_ = 1;
    std::vector<Candidate> laid_;
    Candidate later_;
    std::vector<unsigned> cells_;
};

}  // namespace mbusim::lifetime
