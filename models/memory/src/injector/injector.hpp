#pragma once

#include <algorithm>
#include <map>

#include <mbusim/memory/counters.hpp>
#include <mbusim/memory/events.hpp>
#include <mbusim/memory/memory_plan.hpp>

#include "array/cell_array.hpp"
#include "random_strikes.hpp"

namespace mbusim {

/// Strikes an array, at random and as chosen, in time order. On a tie the chosen ones go first.
class Injector {
public:
    Injector(const MemoryConfig& config, const MemoryPlan& plan, Tick clock, CellArray& array,
             MemoryCounters& counters)
        : array_(array),
          counters_(counters),
          beam_(config.faults, static_cast<double>(clock) / plan.clock_period_seconds()),
          random_(config.seed, plan, beam_, clock) {
        for (const ChosenUpset& upset : config.upsets) {
            if (upset.cycle < never / clock) add(upset.cycle * clock, plan.cells_of(upset));
        }
    }

    Injector(const Injector&) = delete;
    Injector& operator=(const Injector&) = delete;

    Tick next_time() const { return std::min(random_.next_time(), chosen_time_); }
    /// Applies the next strike.
    void strike() {
        const StrikeEvent strike = pop();
        const auto piles_up = [this](const CellAddress& hit) {
            return array_.has_flips(hit.codeword);
        };
        if (std::any_of(strike.cells.begin(), strike.cells.end(), piles_up))
            ++counters_.piled_up_strikes;
        for (const CellAddress& cell : strike.cells) array_.flip(cell);
        ++counters_.strikes;
        counters_.flipped_cells += strike.cells.size();
        for (const StrikeCallback& callback : callbacks_) callback(strike);
    }

    void add(Tick time, std::vector<CellAddress> cells) {
        chosen_.emplace(time, std::move(cells));
        chosen_time_ = chosen_.begin()->first;
    }

    /// All strikes up to `time` must have been applied.
    void set_acceleration(Tick time, double acceleration) {
        beam_.set(time, acceleration);
        random_.restart(time);
    }

    void on_strike(StrikeCallback callback) { callbacks_.push_back(std::move(callback)); }

    /// The cells that all the strikes at next_time() will flip.
    std::vector<CellAddress> next_cells() const {
        std::vector<CellAddress> cells;
        const auto append = [&](const std::vector<CellAddress>& more) {
            cells.insert(cells.end(), more.begin(), more.end());
        };
        const Tick time = next_time();
        const auto [first, end] = chosen_.equal_range(time);
        for (auto strike = first; strike != end; ++strike) append(strike->second);
        for (RandomStrikes ahead = random_; ahead.next_time() == time && time != never;) {
            append(ahead.pop());
        }
        return cells;
    }

private:
    StrikeEvent pop() {
        const Tick time = next_time();
        if (time != chosen_time_) return {time, false, random_.pop()};
        StrikeEvent strike{time, true, std::move(chosen_.extract(chosen_.begin()).mapped())};
        chosen_time_ = chosen_.empty() ? never : chosen_.begin()->first;
        return strike;
    }

    CellArray& array_;
    MemoryCounters& counters_;
    BeamTime beam_;
    RandomStrikes random_;
    std::multimap<Tick, std::vector<CellAddress>> chosen_;
    Tick chosen_time_ = never;  ///< of the first
    std::vector<StrikeCallback> callbacks_;
};

}  // namespace mbusim
