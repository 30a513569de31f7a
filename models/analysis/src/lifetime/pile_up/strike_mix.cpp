#include "strike_mix.hpp"

namespace mbusim::lifetime {

void StrikeMix::Choice::add(Source source, double rate) {
    if (rate == 0) return;
    running_rates.push_back(this->rate() + rate);
    sources.push_back(source);
}

StrikeMix::StrikeMix(const Radiation& radiation, const ShapePool& pool, const Doses& doses,
                     unsigned most_flips_counted)
    : by_flips_(most_flips_counted + 1) {
    const double dose = total_of(doses);
    for (const ShapeGroup& group : pool.groups()) {
        const double per_anchor = radiation.dose_of(group.shape_class, doses) / dose * group.share;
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

void StrikeMix::tabulate(unsigned most_strikes) {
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

void StrikeMix::draw(unsigned strikes, unsigned flips, Random& random,
                     std::vector<Source>& sources) const {
    sources.clear();
    for (; strikes > 0; --strikes) {
        const Steps& ways = steps_[strikes][flips];
        const Steps::Step step = ways.steps[draw_index(ways.running_probabilities, random)];
        sources.push_back(by_flips_[step.added].draw(random));
        flips = step.before;
    }
}

}  // namespace mbusim::lifetime
