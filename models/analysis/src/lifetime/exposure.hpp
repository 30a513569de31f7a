// What the memory is exposed to: the radiation, and when it comes.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <vector>

#include <mbusim/analysis/lifetime.hpp>
#include <mbusim/base/input_error.hpp>
#include <mbusim/faults/settings.hpp>
#include <mbusim/faults/strike_model.hpp>

namespace mbusim::lifetime {

/// All clusters of a size, or one burst or pattern.
struct ShapeClass {
    unsigned cells = 0;
    std::optional<Shape> shape;
    double mean_rate = 0;  ///< over the mission, for each cell and second
};

/// A mission's phases, one after the other, with the time that they leave over as the last.
struct Radiation {
    struct ClassRate {
        std::size_t shape_class = 0;
        double rate = 0;  ///< for each cell and second
    };
    struct Phase {
        double share = 0;
        std::vector<ClassRate> rates;
    };

    /// Throws InputError.
    explicit Radiation(const LifetimeProblem& problem) {
        std::map<std::pair<unsigned, std::optional<Shape>>,
                 std::vector<std::pair<std::size_t, double>>>
            rates_by_class;
        for (const MissionPhase& phase : whole_mission(problem)) {
            const StrikeModel strikes(phase.faults);
            if (phase.share == 0) continue;
            phases.push_back({phase.share});
            if (strikes.strikes_per_cell_second() == 0) continue;
            for (const auto& [probability, cells, shape] : strikes.shape_classes()) {
                rates_by_class[{cells, shape}].emplace_back(
                    phases.size() - 1, probability * strikes.strikes_per_cell_second());
            }
        }
        for (const auto& [shapes, rates] : rates_by_class) {
            ShapeClass& added = classes.emplace_back(ShapeClass{shapes.first, shapes.second});
            for (const auto& [phase, rate] : rates) {
                phases[phase].rates.push_back({classes.size() - 1, rate});
                added.mean_rate += phases[phase].share * rate;
            }
            strikes_per_second += added.mean_rate * problem.banks.count *
                                  static_cast<double>(problem.geometry.cell_count());
        }
        if (strikes_per_second * problem.mission.duration_seconds > 1e200) {
            throw InputError("faults.rate", "the mission has more strikes than can be counted",
                             "lower the rate or shorten the mission");
        }
    }

    unsigned widest_shape() const {
        unsigned widest = 0;
        for (const ShapeClass& shapes : classes) {
            if (!shapes.shape) widest = std::max(widest, shapes.cells);
            for (const Offset& cell : shapes.shape.value_or(Shape{})) {
                widest = std::max(widest, static_cast<unsigned>(cell.column) + 1);
            }
        }
        return widest;
    }

    std::vector<ShapeClass> classes;  ///< by size; only those that strike at some time
    std::vector<Phase> phases;
    double strikes_per_second = 0;  ///< on all banks, as a mean over the mission

private:
    static std::vector<MissionPhase> whole_mission(const LifetimeProblem& problem) {
        // Decimal shares that should add up to 1 can miss it by this much.
        constexpr double rounding = 1e-12;
        check_mission(problem.mission);
        std::vector<MissionPhase> phases = problem.mission.phases;
        double left_over = 1;
        for (const MissionPhase& phase : phases) left_over -= phase.share;
        phases.push_back({"", left_over > rounding ? left_over : 0, problem.faults});
        return phases;
    }
};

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
