#pragma once

#include <algorithm>
#include <map>

#include <mbusim/memory/counters.hpp>
#include <mbusim/memory/events.hpp>
#include <mbusim/memory/memory_plan.hpp>

#include "array/cell_array.hpp"

namespace mbusim {

/// Strikes an array, at random and as chosen, in time order. On a tie the chosen ones go first.
class Injector {
public:
    Injector(const MemoryConfig& config, const MemoryPlan& plan, Tick clock, CellArray& array,
             MemoryCounters& counters);

    Tick next_time() const { return std::min(random_.time, chosen_time_); }
    /// Applies the next strike.
    void strike();
    void add(Tick time, std::vector<CellAddress> cells);
    void on_strike(StrikeCallback callback) { callbacks_.push_back(std::move(callback)); }

    /// The cells that all the strikes at next_time() will flip.
    std::vector<CellAddress> next_cells() const;

private:
    /// A copy of this draws the same strikes, and so can look ahead.
    struct RandomStrikes {
        std::vector<CellAddress> pop(const MemoryPlan& plan);

        Random random;
        PoissonArrivals arrivals;
        Tick time = arrivals.next(random);
    };

    StrikeEvent pop();

    const MemoryPlan& plan_;
    CellArray& array_;
    MemoryCounters& counters_;
    RandomStrikes random_;
    std::multimap<Tick, std::vector<CellAddress>> chosen_;
    Tick chosen_time_ = never;  ///< of the first
    std::vector<StrikeCallback> callbacks_;
};

}  // namespace mbusim
