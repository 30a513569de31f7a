#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "../sampling.hpp"

namespace mbusim::lifetime {

/// Where a candidate strike comes from.
struct Source {
    const ShapeGroup* group = nullptr;
    Anchors anchors = Anchors::all;
};

/// The candidate strikes on one codeword in one window: a shape with any of its cells on any of
/// the codeword's. That meets a strike once for each cell that it flips there, so candidates are
/// more frequent than strikes, and ScrubIntervalTrial weighs each by its chance to be real.
class StrikeMix {
public:
    StrikeMix(const Radiation& radiation, const ShapePool& pool, const Doses& doses,
              unsigned most_flips_counted)
        : by_flips_(most_flips_counted + 1) {
        const double dose = total_of(doses);
        for (const ShapeGroup& group : pool.groups()) {
            const double per_anchor =
                radiation.dose_of(group.shape_class, doses) / dose * group.share;
            all_.add({&group}, per_anchor * group.size);
            if (group.singled_out) {
                by_flips_[group.flips].add({&group, Anchors::fullest}, per_anchor * group.flips);
                by_flips_[group.flips - 1].add({&group, Anchors::others},
                                               per_anchor * (group.size - group.flips));
            } else {
                by_flips_[group.flips].add({&group}, per_anchor * group.size);
            }
        }
        candidates_per_strike_ = all_.rate();
    }

    /// The candidates that a cell expects, for each strike that it expects.
    double candidates_per_strike() const { return candidates_per_strike_; }

    /// Prepares what follows for up to this many candidates.
    void tabulate(unsigned most_strikes) {
        const auto most_flips = static_cast<unsigned>(by_flips_.size() - 1);
        sums_.assign(most_strikes + 1, std::vector<double>(most_flips + 1));
        steps_.assign(most_strikes + 1, std::vector<Steps>(most_flips + 1));
        sums_[0][0] = 1;
        for (unsigned strikes = 1; strikes <= most_strikes; ++strikes) {
            for (unsigned before = 0; before <= most_flips; ++before) {
                for (unsigned added = 1; added <= most_flips; ++added) {
                    const double step =
                        sums_[strikes - 1][before] * by_flips_[added].rate() / all_.rate();
                    if (step == 0) continue;
                    const unsigned after = std::min(before + added, most_flips);
                    sums_[strikes][after] += step;
                    steps_[strikes][after].steps.push_back({before, added});
                    steps_[strikes][after].running_probabilities.push_back(sums_[strikes][after]);
                }
            }
        }
    }

    /// That the sources of so many candidates have `flips` in all; the highest count means "or
    /// more".
    double probability(unsigned strikes, unsigned flips) const { return sums_[strikes][flips]; }
    /// Draws sources on that condition.
    void draw(unsigned strikes, unsigned flips, Random& random,
              std::vector<Source>& sources) const {
        sources.clear();
        for (; strikes > 0; --strikes) {
            const Steps& ways = steps_[strikes][flips];
            const Steps::Step step = ways.steps[draw_index(ways.running_probabilities, random)];
            sources.push_back(by_flips_[step.added].draw(random));
            flips = step.before;
        }
    }

    Source draw_any(Random& random) const { return all_.draw(random); }

private:
    struct Choice {
        std::vector<Source> sources;
        std::vector<double> running_rates;

        void add(Source source, double rate) {
            if (rate == 0) return;
            running_rates.push_back(this->rate() + rate);
            sources.push_back(source);
        }

        double rate() const { return sources.empty() ? 0 : running_rates.back(); }
        Source draw(Random& random) const { return sources[draw_index(running_rates, random)]; }
    };

    /// The ways in which one more candidate leads to a sum of flips.
    struct Steps {
        struct Step {
            unsigned before;
            unsigned added;
        };
        std::vector<Step> steps;
        std::vector<double> running_probabilities;
    };

    double candidates_per_strike_ = 0;
    Choice all_;
    std::vector<Choice> by_flips_;
    std::vector<std::vector<double>> sums_;  ///< by [strikes][flips]
    std::vector<std::vector<Steps>> steps_;  ///< likewise
};

/// Plays out one window of one codeword, the victim, together with its neighbours.
///
/// A mission fails once, at its first bad reading. So the victim's outcome counts only if the
/// readings before it went well, and those are the last readings of the codewords that share a
/// strike with it. Time runs from 0 to 1 over the victim's window.
class ScrubIntervalTrial {
public:
    /// A codeword expects `candidates` of the mix in a window.
    ScrubIntervalTrial(const LifetimeProblem& problem, const StrikeMix& mix, double candidates,
                       Random& random)
        : geometry_(problem.geometry),
          mix_(mix),
          random_(random),
          classifier_(problem.format),
          candidates_(candidates),
          chance_of_none_(std::exp(-candidates)),
          slots_(problem.format.codewords_per_word()),
          periods_per_word_(problem.scrub_period_seconds &&
                                    *problem.scrub_period_seconds < problem.mission.duration_seconds
                                ? slots_ / static_cast<double>(geometry_.codewords())
                                : 0) {}

    /// The victim meets one candidate from each of these sources, and no other.
    void play(const std::vector<Source>& sources, Tally& tally) {
        victim_ = random_.below(geometry_.codewords());
        classifier_.refill(random_);
        flips_.clear();
        broken_.clear();
        grown_.clear();
        double weight = 1;
        Outcome alone = Outcome::clean;
        for (const Source& source : sources) {
            weight *= land_on(victim_, source);
            if (const Outcome outcome =
                    source.group->harmless ? Outcome::clean : classifier_.classify_strike(strike_);
                is_failure(outcome)) {
                alone = outcome;
                broken_.insert(broken_.end(), classifier_.broken().begin(),
                               classifier_.broken().end());
            }
            keep_strike(random_.fraction());
        }
        if (is_failure(alone)) {
            count_failed_alone(alone, weight, tally);
            return;
        }

        neighbours_.clear();
        for (const auto& [address, time] : flips_) {
            if (address.codeword != victim_ && shows(address.codeword, time) &&
                std::find(neighbours_.begin(), neighbours_.end(), address.codeword) ==
                    neighbours_.end()) {
                neighbours_.push_back(address.codeword);
            }
        }
        if (!neighbours_intact(0)) return;

        const Outcome outcome = read(victim_, 0);
        const std::size_t own_flips = flips_.size();
        const std::size_t own_grown = grown_.size();
        crowd_neighbours();
        if (flips_.size() > own_flips && !neighbours_intact(0)) {
            if (is_failure(outcome)) tally.count(preempted, weight);
            return;
        }
        tally.count(outcome, weight);
        if (!is_failure(outcome)) return;
        for (std::size_t index = 0; index < own_grown; ++index) tally.blame(grown_[index], weight);
    }

private:
    struct Flip {
        CellAddress address;
        double time;
    };

    /// Lays a candidate into `strike_`, and returns its chance to be real.
    double land_on(std::uint64_t codeword, Source source) {
        const ShapeGroup& group = *source.group;
        if (const auto grown =
                group.strike(codeword, source.anchors, geometry_, random_, strike_)) {
            grown_.push_back(*grown);
        }
        const auto own =
            std::count_if(strike_.begin(), strike_.end(),
                          [&](const CellAddress& flip) { return flip.codeword == codeword; });
        // A real strike starts from a stored cell, so a shape that overhangs is that much rarer.
        return static_cast<double>(strike_.size()) / group.size / static_cast<double>(own);
    }

    void keep_strike(double time) {
        for (const CellAddress& address : strike_) flips_.push_back({address, time});
    }

    void count_failed_alone(Outcome alone, double weight, Tally& tally) {
        // SingleStrikeTerm has counted this failure. What other strikes make of it is booked to one
        // codeword.
        if (*std::min_element(broken_.begin(), broken_.end()) != victim_) return;
        Outcome together = Outcome::clean;
        for (const std::uint64_t codeword : broken_) {
            cells_.clear();
            for (const Flip& flip : flips_) {
                if (flip.address.codeword == codeword) cells_.push_back(flip.address.cell);
            }
            together = outcome_of_strike(together, classifier_.classify(codeword, cells_));
        }
        tally.count(is_failure(together) ? failed_alone : masked, weight);
        if (is_failure(together) && together != alone) {
            tally.count(together == Outcome::silent ? turned_silent : turned_flagged, weight);
        }
    }

    /// Whether a flip at this time shows in the codeword's last reading up to the victim's.
    bool shows(std::uint64_t codeword, double time) const {
        const double reading = last_reading(codeword);
        return time < reading && time >= reading - 1;
    }

    double last_reading(std::uint64_t codeword) const {
        const auto words_on = static_cast<std::int64_t>(codeword / slots_ - victim_ / slots_);
        return (codeword <= victim_ ? 1 : 0) + static_cast<double>(words_on) * periods_per_word_;
    }

    /// Counts the flips from number `first_flip` on.
    Outcome read(std::uint64_t codeword, std::size_t first_flip) {
        cells_.clear();
        for (std::size_t index = first_flip; index < flips_.size(); ++index) {
            const auto& [address, time] = flips_[index];
            if (address.codeword == codeword && shows(codeword, time))
                cells_.push_back(address.cell);
        }
        return classifier_.classify(codeword, cells_);
    }

    bool neighbours_intact(std::size_t first_flip) {
        return std::all_of(neighbours_.begin(), neighbours_.end(), [&](std::uint64_t codeword) {
            return !is_failure(read(codeword, first_flip));
        });
    }

    /// Adds strikes that miss the victim and that the neighbours would survive.
    void crowd_neighbours() {
        constexpr unsigned most_attempts = 4;
        const std::size_t own_flips = flips_.size();
        for (std::size_t neighbour = 0; neighbour < neighbours_.size(); ++neighbour) {
            const std::size_t before = flips_.size();
            for (unsigned attempt = 0; attempt < most_attempts; ++attempt) {
                crowd(neighbour, draw_candidate_count());
                if (flips_.size() == before || neighbours_intact(own_flips)) break;
                flips_.resize(before);
            }
        }
    }

    void crowd(std::size_t neighbour, unsigned candidates) {
        const std::uint64_t codeword = neighbours_[neighbour];
        const auto done = neighbours_.begin() + static_cast<std::ptrdiff_t>(neighbour);
        for (; candidates > 0; --candidates) {
            const Source source = mix_.draw_any(random_);
            const double chance = land_on(codeword, source);
            if (random_.fraction() >= chance) continue;
            const double time = last_reading(codeword) - random_.fraction();
            const bool drawn_elsewhere =
                std::any_of(strike_.begin(), strike_.end(), [&](const CellAddress& flip) {
                    return (flip.codeword == victim_ ||
                            std::find(neighbours_.begin(), done, flip.codeword) != done) &&
                           shows(flip.codeword, time);
                });
            if (!drawn_elsewhere &&
                (source.group->harmless || !is_failure(classifier_.classify_strike(strike_)))) {
                keep_strike(time);
            }
        }
    }

    unsigned draw_candidate_count() {
        unsigned count = 0;
        double chance = chance_of_none_;
        double rest = random_.fraction();
        while (rest >= chance && chance > 0) {
            rest -= chance;
            chance *= candidates_ / ++count;
        }
        return count;
    }

    const Geometry& geometry_;
    const StrikeMix& mix_;
    Random& random_;
    OutcomeClassifier classifier_;
    double candidates_;
    double chance_of_none_;
    unsigned slots_;
    double periods_per_word_;  ///< how far the scrubber moves on; zero if all are read at once

    std::uint64_t victim_ = 0;
    std::vector<Flip> flips_;
    std::vector<std::uint64_t> neighbours_;
    std::vector<std::uint64_t> broken_;
    std::vector<GrownShape> grown_;
    std::vector<CellAddress> strike_;
    std::vector<unsigned> cells_;
};

}  // namespace mbusim::lifetime
