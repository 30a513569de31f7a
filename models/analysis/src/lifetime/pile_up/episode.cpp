#include "episode.hpp"

#include <cmath>

namespace mbusim::lifetime {

Episode::Episode(const LifetimeProblem& problem, const StrikeMix& mix, double candidates,
                 Random& random)
    : geometry_(problem.geometry),
      mix_(mix),
      random_(random),
      judge_(problem.format),
      candidates_(candidates),
      chance_of_none_(std::exp(-candidates)),
      slots_(problem.format.codewords_per_word()),
      periods_per_word_(problem.scrub_period_seconds &&
                                *problem.scrub_period_seconds < problem.mission.duration_seconds
                            ? slots_ / static_cast<double>(geometry_.codewords())
                            : 0) {}

void Episode::play(const std::vector<Source>& sources, Tally& tally) {
    subject_ = random_.below(geometry_.codewords());
    judge_.refill(random_);
    flips_.clear();
    broken_.clear();
    grown_.clear();
    double weight = 1;
    Fate alone = Fate::intact;
    for (const Source& source : sources) {
        weight *= land_on(subject_, source);
        if (const Fate fate = source.group->harmless ? Fate::intact : judge_.read_after(strike_);
            fate != Fate::intact) {
            alone = fate;
            broken_.insert(broken_.end(), judge_.broken().begin(), judge_.broken().end());
        }
        keep_strike(random_.fraction());
    }
    if (alone != Fate::intact) {
        count_doomed(alone, weight, tally);
        return;
    }

    neighbours_.clear();
    for (const auto& [address, time] : flips_) {
        if (address.codeword != subject_ && shows(address.codeword, time) &&
            std::find(neighbours_.begin(), neighbours_.end(), address.codeword) ==
                neighbours_.end()) {
            neighbours_.push_back(address.codeword);
        }
    }
    if (!neighbours_intact(0)) return;

    const Fate fate = read(subject_, 0);
    const std::size_t own_flips = flips_.size();
    const std::size_t own_grown = grown_.size();
    crowd_neighbours();
    if (flips_.size() > own_flips && !neighbours_intact(0)) {
        if (fate != Fate::intact) tally.count(crowded_out, weight);
        return;
    }
    tally.count(fate, weight);
    if (fate == Fate::intact) return;
    for (std::size_t index = 0; index < own_grown; ++index) tally.blame(grown_[index], weight);
}

double Episode::land_on(std::uint64_t codeword, Source source) {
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

void Episode::keep_strike(double time) {
    for (const CellAddress& address : strike_) flips_.push_back({address, time});
}

void Episode::count_doomed(Fate alone, double weight, Tally& tally) {
    // LoneTerm has counted this failure. What other strikes make of it is booked to one codeword.
    if (*std::min_element(broken_.begin(), broken_.end()) != subject_) return;
    Fate together = Fate::intact;
    for (const std::uint64_t codeword : broken_) {
        cells_.clear();
        for (const Flip& flip : flips_) {
            if (flip.address.codeword == codeword) cells_.push_back(flip.address.cell);
        }
        together = std::max(together, judge_.read(codeword, cells_));
    }
    tally.count(together == Fate::intact ? healed : doomed, weight);
    if (together != Fate::intact && together != alone) {
        tally.count(together == Fate::silent ? turned_silent : turned_flagged, weight);
    }
}

double Episode::last_reading(std::uint64_t codeword) const {
    const auto words_on = static_cast<std::int64_t>(codeword / slots_ - subject_ / slots_);
    return (codeword <= subject_ ? 1 : 0) + static_cast<double>(words_on) * periods_per_word_;
}

bool Episode::shows(std::uint64_t codeword, double time) const {
    const double reading = last_reading(codeword);
    return time < reading && time >= reading - 1;
}

Fate Episode::read(std::uint64_t codeword, std::size_t first_flip) {
    cells_.clear();
    for (std::size_t index = first_flip; index < flips_.size(); ++index) {
        const auto& [address, time] = flips_[index];
        if (address.codeword == codeword && shows(codeword, time)) cells_.push_back(address.cell);
    }
    return judge_.read(codeword, cells_);
}

bool Episode::neighbours_intact(std::size_t first_flip) {
    return std::all_of(neighbours_.begin(), neighbours_.end(), [&](std::uint64_t codeword) {
        return read(codeword, first_flip) == Fate::intact;
    });
}

void Episode::crowd_neighbours() {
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

void Episode::crowd(std::size_t neighbour, unsigned candidates) {
    const std::uint64_t codeword = neighbours_[neighbour];
    const auto done = neighbours_.begin() + static_cast<std::ptrdiff_t>(neighbour);
    for (; candidates > 0; --candidates) {
        const Source source = mix_.draw_any(random_);
        const double chance = land_on(codeword, source);
        if (random_.fraction() >= chance) continue;
        const double time = last_reading(codeword) - random_.fraction();
        const bool drawn_elsewhere =
            std::any_of(strike_.begin(), strike_.end(), [&](const CellAddress& flip) {
                return (flip.codeword == subject_ ||
                        std::find(neighbours_.begin(), done, flip.codeword) != done) &&
                       shows(flip.codeword, time);
            });
        if (!drawn_elsewhere &&
            (source.group->harmless || judge_.read_after(strike_) == Fate::intact)) {
            keep_strike(time);
        }
    }
}

unsigned Episode::draw_candidate_count() {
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
