#include <algorithm>
#include <cmath>

#include "series.hpp"

namespace mbusim::lifetime {

ScrubIntervalTrial::ScrubIntervalTrial(const LifetimeProblem& problem, const StrikeMix& mix,
                                       double candidates, Random& random)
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

void ScrubIntervalTrial::play(const std::vector<Source>& sources, Tally& tally) {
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
            broken_.insert(broken_.end(), classifier_.broken().begin(), classifier_.broken().end());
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

double ScrubIntervalTrial::land_on(std::uint64_t codeword, Source source) {
    const ShapeGroup& group = *source.group;
    if (const auto grown = group.strike(codeword, source.anchors, geometry_, random_, strike_)) {
        grown_.push_back(*grown);
    }
    const auto own = std::count_if(strike_.begin(), strike_.end(), [&](const CellAddress& flip) {
        return flip.codeword == codeword;
    });
    // A real strike starts from a stored cell, so a shape that overhangs is that much rarer.
    return static_cast<double>(strike_.size()) / group.size / static_cast<double>(own);
}

void ScrubIntervalTrial::keep_strike(double time) {
    for (const CellAddress& address : strike_) flips_.push_back({address, time});
}

void ScrubIntervalTrial::count_failed_alone(Outcome alone, double weight, Tally& tally) {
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

double ScrubIntervalTrial::last_reading(std::uint64_t codeword) const {
    const auto words_on = static_cast<std::int64_t>(codeword / slots_ - victim_ / slots_);
    return (codeword <= victim_ ? 1 : 0) + static_cast<double>(words_on) * periods_per_word_;
}

bool ScrubIntervalTrial::shows(std::uint64_t codeword, double time) const {
    const double reading = last_reading(codeword);
    return time < reading && time >= reading - 1;
}

Outcome ScrubIntervalTrial::read(std::uint64_t codeword, std::size_t first_flip) {
    cells_.clear();
    for (std::size_t index = first_flip; index < flips_.size(); ++index) {
        const auto& [address, time] = flips_[index];
        if (address.codeword == codeword && shows(codeword, time)) cells_.push_back(address.cell);
    }
    return classifier_.classify(codeword, cells_);
}

bool ScrubIntervalTrial::neighbours_intact(std::size_t first_flip) {
    return std::all_of(neighbours_.begin(), neighbours_.end(), [&](std::uint64_t codeword) {
        return !is_failure(read(codeword, first_flip));
    });
}

void ScrubIntervalTrial::crowd_neighbours() {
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

void ScrubIntervalTrial::crowd(std::size_t neighbour, unsigned candidates) {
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

unsigned ScrubIntervalTrial::draw_candidate_count() {
    unsigned count = 0;
    double chance = chance_of_none_;
    double rest = random_.fraction();
    while (rest >= chance && chance > 0) {
        rest -= chance;
        chance *= candidates_ / ++count;
    }
    return count;
}

}  // namespace mbusim::lifetime
