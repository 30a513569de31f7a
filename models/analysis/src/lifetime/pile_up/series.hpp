#pragma once

#include <memory>
#include <vector>

#include "../sampling.hpp"

namespace mbusim::lifetime {

/// What can happen to a codeword in a window, as strata with masses. A mass is a probability over
/// that of an untouched codeword, which therefore has mass 1 and needs no stratum.
class Series {
public:
    struct Masses {
        std::vector<long double> of_strata;
        long double truncated = 0;  ///< bounds all that has no stratum
        double strikes = 0;         ///< bounds those that a codeword expects
        double crowding = 1;        ///< the neighbours' strikes, over what the trials gave them
        double share_followed = 1;  ///< of the dose; a codeword is in ruins long before it ends
    };

    virtual ~Series() = default;

    /// For a window in which a cell expects this many strikes.
    virtual void weigh(double dose, Masses& masses) const = 0;

    std::vector<Stratum> strata;
};

/// By the number of flipped cells. For strikes of one cell, on a code that corrects one: codewords
/// are then independent, and so are their cells. Serves windows of up to `heaviest_dose`.
std::unique_ptr<Series> flip_series(const LifetimeProblem& problem,
                                    const CorrectionCapability& capability, double heaviest_dose);

/// By the number of strikes and the flips that they may bring. Serves windows like the typical one.
std::unique_ptr<Series> strike_series(const LifetimeProblem& problem, const Radiation& radiation,
                                      const CorrectionCapability& capability, const ShapePool& pool,
                                      const Doses& typical);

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
              unsigned most_flips_counted);

    /// The candidates that a cell expects, for each strike that it expects.
    double candidates_per_strike() const { return candidates_per_strike_; }

    /// Prepares what follows for up to this many candidates.
    void tabulate(unsigned most_strikes);
    /// That the sources of so many candidates have `flips` in all; the highest count means "or
    /// more".
    double probability(unsigned strikes, unsigned flips) const { return sums_[strikes][flips]; }
    /// Draws sources on that condition.
    void draw(unsigned strikes, unsigned flips, Random& random, std::vector<Source>& sources) const;

    Source draw_any(Random& random) const { return all_.draw(random); }

private:
    struct Choice {
        std::vector<Source> sources;
        std::vector<double> running_rates;

        void add(Source source, double rate);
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
                       Random& random);

    /// The victim meets one candidate from each of these sources, and no other.
    void play(const std::vector<Source>& sources, Tally& tally);

private:
    struct Flip {
        CellAddress address;
        double time;
    };

    /// Lays a candidate into `strike_`, and returns its chance to be real.
    double land_on(std::uint64_t codeword, Source source);
    void keep_strike(double time);
    void count_failed_alone(Outcome alone, double weight, Tally& tally);

    /// Whether a flip at this time shows in the codeword's last reading up to the victim's.
    bool shows(std::uint64_t codeword, double time) const;
    double last_reading(std::uint64_t codeword) const;
    /// Counts the flips from number `first_flip` on.
    Outcome read(std::uint64_t codeword, std::size_t first_flip);
    bool neighbours_intact(std::size_t first_flip);

    /// Adds strikes that miss the victim and that the neighbours would survive.
    void crowd_neighbours();
    void crowd(std::size_t neighbour, unsigned candidates);
    unsigned draw_candidate_count();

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
