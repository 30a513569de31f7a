#pragma once

#include <cstdint>

#include <mbusim/base/integers.hpp>
#include <mbusim/faults/arrivals.hpp>

namespace mbusim {

/// When the scrubber takes its steps: a word each, evenly spaced and rounded down to whole cycles,
/// so that the last word's visit ends the period.
class ScrubSchedule {
public:
    /// When a step is taken, and what rounding took off that, in cycles over the number of words.
    struct Moment {
        Tick time = never;
        std::uint64_t remainder = 0;
    };

    /// Step number `first_step` is the first after `start`.
    ScrubSchedule(std::uint64_t words, std::uint64_t period_cycles, Tick clock, Tick start = 0,
                  std::uint64_t first_step = 0)
        : words_(words),
          period_(period_cycles),
          clock_(clock),
          start_(start),
          first_(first_step),
          spacing_(after_cycles(0, period_cycles / words)),
          spare_cycles_(period_cycles % words) {}

    Moment moment_of(std::uint64_t step) const {
        const Uint128 scaled = Uint128{step - first_ + 1} * period_;
        const Uint128 cycles = scaled / words_;
        return {after_cycles(start_, cycles), static_cast<std::uint64_t>(scaled - cycles * words_)};
    }
    Tick time_of(std::uint64_t step) const { return moment_of(step).time; }

    /// The moment of the step that follows, with no division.
    Moment next(Moment moment) const {
        const std::uint64_t remainder = moment.remainder + spare_cycles_;
        const std::uint64_t carry = remainder >= words_ ? 1 : 0;
        const Uint128 time = Uint128{moment.time} + spacing_ + Uint128{carry} * clock_;
        return {time >= never ? never : static_cast<Tick>(time), remainder - carry * words_};
    }

    /// The first step that comes later than `time`.
    std::uint64_t first_step_after(Tick time) const {
        const Uint128 cycles = (time - start_) / clock_;
        return first_ + static_cast<std::uint64_t>(((cycles + 1) * words_ - 1) / period_);
    }

    std::uint64_t first_step() const { return first_; }
    /// The period of a schedule that has this step at `time`, if that is longer than this one's.
    double period_cycles_if_taken(std::uint64_t step, Tick time) const {
        const double cycles = static_cast<double>(time - start_) / static_cast<double>(clock_);
        return std::max(static_cast<double>(period_), cycles * static_cast<double>(words_) /
                                                          static_cast<double>(step - first_ + 1));
    }

    Tick least_spacing() const { return spacing_; }

private:
    Tick after_cycles(Tick time, Uint128 cycles) const {
        if (cycles >= never || cycles * clock_ + time >= never) return never;
        return static_cast<Tick>(cycles) * clock_ + time;
    }

    std::uint64_t words_;
    std::uint64_t period_;
    Tick clock_;
    Tick start_;
    std::uint64_t first_;
    Tick spacing_;
    std::uint64_t spare_cycles_;  ///< of a period, once every step has had its spacing
};

}  // namespace mbusim
