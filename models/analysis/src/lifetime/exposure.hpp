// When the radiation comes.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "radiation.hpp"

namespace mbusim::lifetime {

/// A time in a mission. A double could not tell one cycle from the next after a year.
__extension__ using Moment = __int128;

struct Span {
    Moment length() const { return end - begin; }
    bool holds(Moment time) const { return begin <= time && time < end; }
    Span within(Span other) const {
        return {std::max(begin, other.begin), std::min(end, other.end)};
    }
    Moment draw(Random& random) const {
        const Uint128 share = random();
        const auto moments = static_cast<Uint128>(length());
        return begin + static_cast<Moment>((moments >> 64) * share +
                                           (static_cast<std::uint64_t>(moments) * share >> 64));
    }

    Moment begin = 0;
    Moment end = 0;
};

/// When the phases of a mission begin and end.
class Calendar {
public:
    Calendar(const Radiation& radiation, double mission_seconds)
        : moments_per_second_(
              std::pow(10.0L, std::min(24.0, 26 - std::ceil(std::log10(mission_seconds))))),
          seconds_per_moment_(static_cast<double>(1 / moments_per_second_)) {
        long double passed = 0;
        for (const Radiation::Phase& phase : radiation.phases) {
            starts_.push_back(moments_in(std::min(passed, 1.0L) * mission_seconds));
            passed += phase.share;
        }
        starts_.push_back(std::max<Moment>(1, moments_in(mission_seconds)));
    }

    /// Whatever outlasts any mission by far is cut short.
    Moment moments_in(long double seconds) const {
        return static_cast<Moment>(std::min(seconds * moments_per_second_ + 0.5L, 1e37L));
    }
    double seconds_in(Moment moments) const {
        return static_cast<double>(moments) * seconds_per_moment_;
    }

    Span mission() const { return {0, starts_.back()}; }
    std::size_t phase_count() const { return starts_.size() - 1; }
    Span phase(std::size_t number) const { return {starts_[number], starts_[number + 1]}; }
    std::size_t phase_at(Moment time) const {
        return std::upper_bound(starts_.begin() + 1, starts_.end() - 1, time) - starts_.begin() - 1;
    }

private:
    long double moments_per_second_;
    double seconds_per_moment_;
    std::vector<Moment> starts_;
};

/// A rate that is steady within each phase. Its dose is what one cell expects of it.
class Intensity {
public:
    Intensity(const Calendar& calendar, std::vector<double> rates)
        : calendar_(&calendar), rates_(std::move(rates)), doses_before_{0} {
        for (std::size_t phase = 0; phase < rates_.size(); ++phase) {
            doses_before_.push_back(doses_before_.back() + dose_in(phase, calendar.mission()));
        }
    }

    double rate(std::size_t phase) const { return rates_[phase]; }

    double dose(Span span) const {
        span = span.within(calendar_->mission());
        if (span.length() <= 0) return 0;
        const std::size_t first = calendar_->phase_at(span.begin);
        const std::size_t last = calendar_->phase_at(span.end - 1);
        if (first == last) return dose_in(first, span);
        return dose_in(first, span) + dose_in(last, span) +
               static_cast<double>(doses_before_[last] - doses_before_[first + 1]);
    }

    /// Of any span of this length. The heaviest begins or ends with a phase.
    double heaviest_dose(Moment length) const {
        double heaviest = 0;
        for (std::size_t phase = 0; phase < rates_.size(); ++phase) {
            const auto [begin, end] = calendar_->phase(phase);
            heaviest =
                std::max({heaviest, dose({begin, begin + length}), dose({end - length, end})});
        }
        return heaviest;
    }

    /// The time of a strike, in a part of the mission that has some dose.
    Moment draw(Span span, Random& random) const {
        std::size_t phase = calendar_->phase_at(span.begin);
        const std::size_t last = calendar_->phase_at(span.end - 1);
        if (phase != last) {
            const double mark = dose(span) * random.fraction() - dose_in(phase, span);
            if (mark >= 0) {
                const long double* before = doses_before_.data();
                phase = std::upper_bound(before + phase + 2, before + last + 1,
                                         before[phase + 1] + mark) -
                        before - 1;
            }
        }
        return span.within(calendar_->phase(phase)).draw(random);
    }

private:
    double dose_in(std::size_t phase, Span span) const {
        return rates_[phase] * calendar_->seconds_in(span.within(calendar_->phase(phase)).length());
    }

    const Calendar* calendar_;
    std::vector<double> rates_;
    std::vector<long double> doses_before_;
};

}  // namespace mbusim::lifetime
