#include <mbusim/faults/beam_time.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>

namespace mbusim {
namespace {

Tick nearest_tick(double ticks) {
    return ticks < 0x1p64 ? static_cast<Tick>(std::round(ticks)) : never;
}

}  // namespace

BeamTime::BeamTime(const FaultConfig& faults, double ticks_per_second)
    : start_(nearest_tick(faults.start_seconds * ticks_per_second)),
      stop_(faults.stop_seconds ? nearest_tick(*faults.stop_seconds * ticks_per_second) : never),
      changes_{{0, faults.acceleration}} {
    for (const auto& [seconds, acceleration] : faults.schedule)
        set(nearest_tick(seconds * ticks_per_second), acceleration);
}

BeamTime::Stretch BeamTime::stretch_from(Tick time) const {
    if (time >= stop_) return {0, never};
    if (time < start_) return {0, start_};
    const auto next = changes_.upper_bound(time);
    return {std::prev(next)->second, next == changes_.end() ? stop_ : std::min(next->first, stop_)};
}

double BeamTime::equivalent_ticks(double time) const {
    double sum = 0;
    for (Tick from = 0; from != never && static_cast<double>(from) < time;) {
        const auto [acceleration, end] = stretch_from(from);
        const double until = end == never ? time : std::min(time, static_cast<double>(end));
        sum += acceleration * (until - static_cast<double>(from));
        from = end;
    }
    return sum;
}

}  // namespace mbusim
