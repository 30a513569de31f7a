#pragma once

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <vector>

#include "../readings/scene.hpp"
#include "candidates.hpp"

namespace mbusim::lifetime {

/// The strikes that have fallen around a trial's own, in a mission that is not yet doomed.
///
/// That condition thins them out, the more so the more crowded they are. They are therefore drawn
/// by a birth-and-death process: strikes appear at the true rate and vanish at a rate of 1, and one
/// that would doom the mission does not appear. Its steady state is the law that is wanted.
class Background {
public:
    Background(const Candidates& candidates, Scene& scene)
        : candidates_(candidates),
          timetable_(candidates.timetable()),
          scene_(scene),
          reach_(timetable_.longest_window()) {}

    /// Adds to the scene, around the strikes that it has, those that came before `now`.
    void settle(Moment now, Random& random) {
        // Far below any sampling error, it is not worth the time.
        if (candidates_.heaviest() < 1e-5) return;
        const std::size_t own = scene_.size();
        regions_.clear();
        region_of_.clear();
        for (std::size_t strike = 0; strike < own; ++strike) open_around(strike, now, 0);
        const std::size_t nearest = regions_.size();
        for (std::size_t region = 0; region < regions_.size(); ++region) {
            if (region >= nearest && scene_.size() > own + most_far_strikes) break;
            fill(region, now, random);
        }
        live_and_die(own, random);
    }

private:
    static constexpr double lifetimes = 3;
    static constexpr std::size_t most_far_strikes = 32;

    /// The times at which a strike on a codeword can meet another that is known.
    struct Region {
        std::uint64_t codeword = 0;
        Span span;
    };

    /// Regions before number `unfilled` stay as they are.
    void open_around(std::size_t strike, Moment now, std::size_t unfilled) {
        const Moment time = scene_.time_of(strike);
        scene_.for_each_codeword(strike, [&](std::uint64_t codeword) {
            const Span span = timetable_.between_scrubs(codeword, time)
                                  .within({time - reach_, std::min(now, time + reach_)});
            const auto [found, is_new] = region_of_.try_emplace(codeword, regions_.size());
            if (is_new) {
                regions_.push_back({codeword, span});
            } else if (found->second >= unfilled) {
                Span& known = regions_[found->second].span;
                known = {std::min(known.begin, span.begin), std::max(known.end, span.end)};
            }
        });
    }

    /// With all that will ever appear there: a first population, and the births that follow.
    void fill(std::size_t region, Moment now, Random& random) {
        const auto [codeword, span] = regions_[region];
        const Intensity& intensity = candidates_.intensity(Candidates::any_flips);
        for (double left = (1 + lifetimes) * intensity.dose(span);
             (left -= draw_exponential(random)) > 0;) {
            candidates_.lay(Candidates::any_flips, codeword, intensity.draw(span, random), random,
                            laid_);
            const auto drawn_elsewhere = [&](const CellAddress& flip) {
                const auto found = region_of_.find(flip.codeword);
                return found != region_of_.end() && found->second < region &&
                       regions_[found->second].span.holds(laid_.time);
            };
            // Outwards from the struck cell, since the nearest are the likeliest.
            const auto struck = std::find_if(
                laid_.cells.begin(), laid_.cells.end(),
                [own = codeword](const CellAddress& flip) { return flip.codeword == own; });
            if (random.fraction() >= laid_.chance ||
                std::any_of(std::make_reverse_iterator(struck), laid_.cells.rend(),
                            drawn_elsewhere) ||
                std::any_of(struck, laid_.cells.end(), drawn_elsewhere)) {
                continue;
            }
            open_around(scene_.add(laid_.cells, laid_.time), now, region + 1);
        }
    }

    void live_and_die(std::size_t first, Random& random) {
        changes_.clear();
        for (std::size_t strike = first; strike < scene_.size(); ++strike) {
            // The first population is born before time 0, and starts to die then.
            const double birth = (1 + lifetimes) * random.fraction() - 1;
            const double death = std::max(birth, 0.0) + draw_exponential(random);
            changes_.push_back({birth, strike, true});
            if (death < lifetimes) changes_.push_back({death, strike, false});
        }
        std::sort(changes_.begin(), changes_.end(),
                  [](const Change& one, const Change& other) { return one.time < other.time; });
        for (const auto& [time, strike, born] : changes_) {
            scene_.set_present(strike, born);
            if (born && scene_.failure_at(strike, Verdict::first_reading))
                scene_.set_present(strike, false);
        }
    }

    struct Change {
        double time = 0;
        std::size_t strike = 0;
        bool born = false;
    };

    const Candidates& candidates_;
    const Timetable& timetable_;
    Scene& scene_;
    Moment reach_;
    std::vector<Region> regions_;
    std::unordered_map<std::uint64_t, std::size_t> region_of_;
    std::vector<Change> changes_;
    Candidate laid_;
};

}  // namespace mbusim::lifetime
