#pragma once

#include <algorithm>
#include <vector>

#include <mbusim/faults/beam_time.hpp>
#include <mbusim/memory/memory_plan.hpp>

namespace mbusim {

/// When and where the particles hit. A copy draws the same strikes, and so can look ahead.
class RandomStrikes {
public:
    /// `plan` and `beam` must outlive it.
    RandomStrikes(std::uint64_t seed, const MemoryPlan& plan, const BeamTime& beam, Tick clock)
        : plan_(plan),
          beam_(beam),
          clock_(clock),
          random_(seed, Stream::strikes),
          is_aimed_(plan.struck_words.size() != plan.words) {
        for (const StrikeModel::ShapeClass& shapes : plan.strikes.shape_classes())
            candidates_a_strike_ = std::max(candidates_a_strike_, is_aimed_ ? shapes.cells : 1);
        restart(0);
    }

    Tick next_time() const { return time_; }

    /// The cells that the next strike flips.
    std::vector<CellAddress> pop() {
        std::vector<CellAddress> cells = is_aimed_ ? std::move(aimed_cells_) : strike_anywhere();
        if (!draw_time()) restart(stretch_end_);
        return cells;
    }

    /// Draws the next time anew, at the beam's acceleration from `time` on. A Poisson process has
    /// no memory, so dropping the time that was drawn biases nothing.
    void restart(Tick time) {
        for (origin_ = time; origin_ != never; origin_ = stretch_end_) {
            const BeamTime::Stretch stretch = beam_.stretch_from(origin_);
            stretch_end_ = stretch.end;
            arrivals_ = PoissonArrivals(candidates_a_strike_ *
                                        plan_.strikes_per_second_at(stretch.acceleration) *
                                        plan_.clock_period_seconds() / static_cast<double>(clock_));
            if (draw_time()) return;
        }
        time_ = never;
    }

private:
    /// False if no further strike falls within the stretch.
    bool draw_time() {
        do {
            const Tick after_origin = arrivals_.next(random_);
            if (after_origin >= stretch_end_ - origin_) return false;
            time_ = origin_ + after_origin;
        } while (is_aimed_ && !strike_region());
        return true;
    }

    std::vector<CellAddress> strike_anywhere() {
        std::vector<CellAddress> cells = plan_.strikes.draw_strike(plan_.geometry, random_);
        if (plan_.banks.count > 1)
            move_to_bank(static_cast<unsigned>(random_.below(plan_.banks.count)), cells);
        return cells;
    }

    /// Draws a candidate into `aimed_cells_`, and tells whether it is kept. The region must meet
    /// each shape in each place as often as it does in the whole memory, where the shape may land
    /// on any of its cells. Here only those inside can be landed on, so the fewer they are, the
    /// likelier it is kept.
    bool strike_region() {
        const WordRange& region = plan_.struck_words;
        const unsigned slots = plan_.format.codewords_per_word();
        const std::uint64_t word = region.first + random_.below(region.size());
        const std::uint64_t codeword = plan_.banks.place_of(word) * slots + random_.below(slots);
        std::vector<CellAddress>& cells = aimed_cells_;
        cells = land_on(codeword, plan_.strikes.draw_shape(random_), plan_.geometry, random_);
        const std::size_t stored_cells = cells.size();
        move_to_bank(plan_.banks.bank_of(word), cells);
        const auto is_outside = [&](const CellAddress& cell) {
            return !region.contains(cell.codeword / slots);
        };
        cells.erase(std::remove_if(cells.begin(), cells.end(), is_outside), cells.end());
        return random_.below(candidates_a_strike_ * cells.size()) < stored_cells;
    }

    /// The geometry numbers the codewords within one bank.
    void move_to_bank(unsigned bank, std::vector<CellAddress>& cells) const {
        const unsigned slots = plan_.format.codewords_per_word();
        for (auto& [codeword, cell] : cells)
            codeword = plan_.banks.word_at(bank, codeword / slots) * slots + codeword % slots;
    }

    const MemoryPlan& plan_;
    const BeamTime& beam_;
    Tick clock_;
    Random random_;
    bool is_aimed_;
    unsigned candidates_a_strike_ = 1;  ///< for a region: the cells of the largest shape
    std::vector<CellAddress> aimed_cells_;
    PoissonArrivals arrivals_{0};  ///< counted from `origin_`
    Tick origin_ = 0;
    Tick stretch_end_ = 0;
    Tick time_ = never;
};

}  // namespace mbusim
