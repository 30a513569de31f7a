#pragma once

#include <map>

#include <mbusim/faults/arrivals.hpp>
#include <mbusim/faults/fault_config.hpp>

namespace mbusim {

/// The acceleration over the time of a simulation: that of the schedule, and zero before the start
/// and after the stop.
class BeamTime {
public:
    /// From a moment until the acceleration may next change.
    struct Stretch {
        double acceleration = 0;
        Tick end = never;
    };

    BeamTime(const FaultConfig& faults, double ticks_per_second);

    Stretch stretch_from(Tick time) const;
    /// It holds until the schedule's next change.
    void set(Tick time, double acceleration) { changes_[time] = acceleration; }

    /// The time at the true rate that brings as many strikes as all up to `time` do.
    double equivalent_ticks(double time) const;

private:
    Tick start_;
    Tick stop_;
    std::map<Tick, double> changes_;  ///< the first is at time 0
};

}  // namespace mbusim
