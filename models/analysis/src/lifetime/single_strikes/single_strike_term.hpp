#pragma once

#include <algorithm>
#include <map>
#include <tuple>
#include <vector>

#include "../readings/scene.hpp"
#include "../sampling.hpp"
#include "../shapes/strike_kind.hpp"
#include "placements.hpp"

namespace mbusim::lifetime {

/// Groups of shapes that share a stratum, so that more sizes or patterns need no more trials.
struct Bundle {
    StrikeKind kind;
    std::vector<std::pair<const ShapeGroup*, double>> groups;  ///< with their mean rates
    unsigned most_cells = 0;
};

/// All shapes that may break a codeword, by size, by rarity and by the flips that they bring.
inline std::vector<Bundle> bundles_of(const Radiation& radiation, const ShapePool& pool) {
    constexpr unsigned largest_apart = 24;
    std::vector<Bundle> bundles;
    std::map<std::tuple<int, int, unsigned, unsigned, bool, bool>, std::size_t> numbers;
    std::vector<std::size_t> number_of_group;
    for (const ShapeGroup& group : pool.groups()) {
        number_of_group.push_back(bundles.size());
        if (group.harmless) continue;
        const double class_rate = radiation.classes[group.shape_class].mean_rate;
        const int sizes =
            group.size <= largest_apart ? static_cast<int>(group.size) : -std::ilogb(group.size);
        const auto [found, is_new] =
            numbers.try_emplace({sizes, std::ilogb(class_rate) / 4, group.flips, group.wide_flips,
                                 group.singled_out, group.complete()},
                                bundles.size());
        if (is_new) bundles.push_back({StrikeKind(radiation)});
        Bundle& bundle = bundles[number_of_group.back() = found->second];
        bundle.groups.emplace_back(&group, class_rate * group.share);
        bundle.most_cells = std::max(bundle.most_cells, group.size);
    }
    for_each_rate(radiation, pool, [&](std::size_t phase, const ShapeGroup& group, double rate) {
        if (group.harmless) return;
        bundles[number_of_group[&group - pool.groups().data()]].kind.add(phase, {&group}, rate);
    });
    return bundles;
}

/// Every placement of every shape of a bundle, on an idle memory.
inline Stratum::Census census_of(const LifetimeProblem& problem, const Radiation& radiation,
                                 const Bundle& bundle) {
    const Geometry& geometry = problem.geometry;
    Stratum::Census census;
    std::vector<std::uint64_t> ends;
    double all_rates = 0;
    for (const auto& [group, rate] : bundle.groups) {
        const ShapeView all_cells{group->cells.data(), static_cast<unsigned>(group->cells.size())};
        census.samples +=
            static_cast<double>(group->shape_count()) *
            static_cast<double>(Placements(problem.format, geometry, all_cells).count()) *
            static_cast<double>(divide_rounding_up(group->size, cells_per_sample));
        ends.push_back(census.parts += group->shape_count());
        all_rates += rate;
    }
    if (problem.workload) {
        census.rules_out[failed] = true;
        census.rules_out[silent] = problem.workload->setup().keeps_flags;
    }
    census.count = [&problem, &radiation, &geometry, &bundle, ends, all_rates](std::uint64_t part,
                                                                               Tally& tally) {
        const auto end = std::upper_bound(ends.begin(), ends.end(), part);
        const auto& [group, rate] = bundle.groups[end - ends.begin()];
        const double each = rate / all_rates / static_cast<double>(group->shape_count()) /
                            group->size / static_cast<double>(geometry.cell_count());
        OutcomeClassifier classifier(problem.format);
        std::vector<CellAddress> flips;
        const ShapeView shape = group->shape(*end - part - 1);
        const std::size_t shape_class = group->shape_class;
        Placements(problem.format, geometry, shape).all([&](Position corner, double copies) {
            lay_shape(shape, corner, geometry, flips);
            // Each stored cell under the shape could be the struck one.
            const double weight = copies * static_cast<double>(flips.size()) * each;
            const Outcome outcome = classifier.classify_strike(flips);
            tally.count(outcome, weight);
            if (is_failure(outcome))
                tally.credit(radiation, shape_class, std::nullopt, outcome, weight);
            ++tally.samples;
            return true;
        });
    };
    return census;
}

/// The strikes that bring a failure on their own. They are a Poisson process of their own, so their
/// hazard is their expected number, however many codewords each breaks.
class SingleStrikeTerm {
public:
    SingleStrikeTerm(const Timetable& timetable, const CorrectionCapability& capability,
                     const ShapePool& pool, const std::vector<Bundle>& bundles)
        : timetable_(timetable), strata_(bundles.size()), listed_(addresses_of(strata_)) {
        const LifetimeProblem& problem = timetable.problem();
        for (std::size_t index = 0; index < bundles.size(); ++index) {
            const Bundle& bundle = bundles[index];
            Stratum& stratum = strata_[index];
            stratum.mass = sites_of(bundle).total() * heaviest_weight(bundle);
            stratum.samples_per_trial =
                static_cast<unsigned>(divide_rounding_up(bundle.most_cells, cells_per_sample));
            stratum.possible = event_set({failed, flagged});
            stratum.possible[silent] = capability.may_be_silent(bundle.groups.front().first->flips);
            stratum.sample = [this, &bundle](std::uint64_t trials, Random& random, Tally& tally) {
                sample(bundle, trials, random, tally);
            };
            if (bundle.groups.front().first->complete() &&
                !problem.format.code().description().depends_on_data) {
                stratum.census = census_of(problem, timetable.radiation(), bundle);
            }
        }
        const double cell_seconds =
            problem.banks.count * static_cast<double>(problem.geometry.cell_count()) *
            timetable.calendar().seconds_in(timetable.calendar().mission().end);
        unseen_ = timetable.bands().empty() ? 0 : pool.unseen_rate() * cell_seconds;
        unseen_silent_ = std::min(unseen_, pool.unseen_silent_rate() * cell_seconds);
    }
    SingleStrikeTerm(const SingleStrikeTerm&) = delete;
    SingleStrikeTerm& operator=(const SingleStrikeTerm&) = delete;

    /// Also tells each stratum its uncertainties.
    Hazards hazards() {
        for (Stratum& stratum : strata_) {
            const double uncertainty = stratum.uncertainty_of(failed);
            stratum.uncertainties = {uncertainty, 0, stratum.uncertainty_of(silent), uncertainty};
        }
        return {hazard_of(listed_, failed, unseen(failed)),
                hazard_of(listed_, flagged, unseen(failed)),
                hazard_of(listed_, silent, unseen(silent))};
    }

    const Strata& strata() const { return listed_; }
    /// Bounds what comes of shapes that the pool lacks, until one that it has is seen to do that.
    double unseen(Event event) const {
        if (seen(event)) return 0;
        return event == silent ? unseen_silent_ : unseen_;
    }

    /// While no failure has been seen, counts stratum after stratum exactly, within a budget.
    void try_to_prove_harmless(Sampler& sampler, std::uint64_t most_samples) {
        auto budget = static_cast<double>(most_samples);
        for (Stratum& stratum : strata_) {
            if (seen(failed)) return;
            if (stratum.exact || !stratum.census || stratum.census->samples > budget) continue;
            budget -= stratum.census->samples;
            sampler.take_census(stratum);
        }
    }

    SingleStrikes verdict() const {
        if (seen(failed)) return SingleStrikes::defeat;
        const bool counted =
            std::all_of(strata_.begin(), strata_.end(),
                        [](const Stratum& stratum) { return stratum.exact || stratum.mass == 0; });
        return counted && unseen_ == 0 ? SingleStrikes::harmless : SingleStrikes::none_seen;
    }

private:
    struct Site {
        std::size_t band = 0;
        std::size_t phase = 0;
    };

    Choice<Site, long double> sites_of(const Bundle& bundle) const {
        Choice<Site, long double> sites;
        const std::vector<double> rates = bundle.kind.rates(timetable_.problem().format.code().n());
        for (std::size_t band = 0; band < timetable_.bands().size(); ++band) {
            for (std::size_t phase = 0; phase < rates.size(); ++phase) {
                sites.add(
                    {band, phase},
                    rates[phase] * timetable_.exposure(band, timetable_.calendar().phase(phase)));
            }
        }
        return sites;
    }

    /// Strikes are drawn on live cells only. One that has a single live cell then stands for those
    /// that began on any of its cells.
    double heaviest_weight(const Bundle& bundle) const {
        return timetable_.problem().workload ? bundle.most_cells : 1;
    }

    void sample(const Bundle& bundle, std::uint64_t trials, Random& seeds, Tally& tally) const {
        const LifetimeProblem& problem = timetable_.problem();
        const auto sites = sites_of(bundle);
        Readings readings(timetable_);
        Scene scene(readings);
        std::vector<CellAddress> flips;
        for (; trials > 0; --trials) {
            Random random(seeds(), Stream::lifetime);
            const auto [band, phase] = sites.draw(random);
            const auto anchor = readings.draw(band, timetable_.calendar().phase(phase), random);
            if (!anchor) continue;
            const ShapeGroup& group = *bundle.kind.draw(phase, random).group;
            const auto grown =
                group.strike(anchor->codeword, Anchors::all, problem.geometry, random, flips);
            Outcome outcome = readings.screen().classify_strike(flips);
            if (!is_failure(outcome)) continue;

            double weight = 1;
            if (problem.workload) {
                scene.clear();
                const auto failure =
                    scene.failure_alone(scene.add(flips, anchor->time), Verdict::first_reading);
                if (!failure) continue;
                outcome = failure->outcome;
                weight = static_cast<double>(flips.size()) / heaviest_weight(bundle) /
                         live_cells(flips, *anchor, readings);
                tally.victims.emplace_back(readings.word_of(failure->codeword), weight);
            }
            tally.count(outcome, weight);
            tally.credit(timetable_.radiation(), group.shape_class, phase, outcome, weight);
            if (grown) tally.blame(*grown, outcome, weight);
        }
    }

    /// `flips` are in order of codeword.
    static unsigned live_cells(const std::vector<CellAddress>& flips,
                               const Readings::Anchor& anchor, Readings& readings) {
        unsigned count = 0;
        bool live = false;
        for (std::size_t flip = 0; flip < flips.size(); ++flip) {
            const std::uint64_t codeword = flips[flip].codeword;
            if (flip == 0 || codeword != flips[flip - 1].codeword) {
                live = codeword == anchor.codeword || readings.is_live(codeword, anchor.time);
            }
            count += live ? 1 : 0;
        }
        return count;
    }

    bool seen(Event event) const {
        return std::any_of(strata_.begin(), strata_.end(),
                           [&](const Stratum& stratum) { return stratum.means[event].value > 0; });
    }

    const Timetable& timetable_;
    std::vector<Stratum> strata_;
    Strata listed_;
    double unseen_ = 0;
    double unseen_silent_ = 0;
};

}  // namespace mbusim::lifetime
