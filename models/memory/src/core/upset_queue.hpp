#pragma once

#include <algorithm>
#include <map>

#include <mbusim/memory/events.hpp>
#include <mbusim/memory/memory_plan.hpp>

namespace mbusim {

/// The strikes to come, random and chosen, in time order. On a tie the chosen ones go first.
class UpsetQueue {
public:
    UpsetQueue(const MemoryConfig& config, const MemoryPlan& plan, Tick clock);

    Tick next_time() const { return std::min(random_.time, chosen_time_); }
    StrikeEvent pop();
    void add(Tick time, std::vector<CellAddress> cells);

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

    const MemoryPlan& plan_;
    RandomStrikes random_;
    std::multimap<Tick, std::vector<CellAddress>> chosen_;
    Tick chosen_time_ = never;  ///< of the first
};

}  // namespace mbusim
