#pragma once

#include <vector>

#include "../sampling/tally.hpp"
#include "strike_mix.hpp"

namespace mbusim::lifetime {

/// Plays out one window of one codeword, the subject, together with its neighbours.
///
/// A mission fails once, at its first bad reading. So the subject's fate counts only if the
/// readings before it went well, and those are the last readings of the codewords that share a
/// strike with it. Time runs from 0 to 1 over the subject's window.
class Episode {
public:
    /// A codeword expects `candidates` of the mix in a window.
    Episode(const LifetimeProblem& problem, const StrikeMix& mix, double candidates,
            Random& random);

    /// The subject meets one candidate from each of these sources, and no other.
    void play(const std::vector<Source>& sources, Tally& tally);

private:
    struct Flip {
        CellAddress address;
        double time;
    };

    /// Lays a candidate into `strike_`, and returns its chance to be real.
    double land_on(std::uint64_t codeword, Source source);
    void keep_strike(double time);
    void count_doomed(Fate alone, double weight, Tally& tally);

    /// Whether a flip at this time shows in the codeword's last reading up to the subject's.
    bool shows(std::uint64_t codeword, double time) const;
    double last_reading(std::uint64_t codeword) const;
    /// Counts the flips from number `first_flip` on.
    Fate read(std::uint64_t codeword, std::size_t first_flip);
    bool neighbours_intact(std::size_t first_flip);

    /// Adds strikes that miss the subject and that the neighbours would survive.
    void crowd_neighbours();
    void crowd(std::size_t neighbour, unsigned candidates);
    unsigned draw_candidate_count();

    const Geometry& geometry_;
    const StrikeMix& mix_;
    Random& random_;
    Judge judge_;
    double candidates_;
    double chance_of_none_;
    unsigned slots_;
    double periods_per_word_;  ///< how far the scrubber moves on; zero if all are read at once

    std::uint64_t subject_ = 0;
    std::vector<Flip> flips_;
    std::vector<std::uint64_t> neighbours_;
    std::vector<std::uint64_t> broken_;
    std::vector<GrownShape> grown_;
    std::vector<CellAddress> strike_;
    std::vector<unsigned> cells_;
};

}  // namespace mbusim::lifetime
