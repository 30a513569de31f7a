#include <algorithm>
#include <vector>

#include "pattern_set.hpp"
#include "run_counter.hpp"

namespace mbusim::coverage {
namespace {

/// Numbered by the combinatorial number system: cells c1 < c2 < ... are pattern
/// C(c1, 1) + C(c2, 2) + ..., so that the next pattern mostly differs in one cell.
class AnyPatterns final : public PatternSet {
public:
    AnyPatterns(unsigned cells, unsigned flips)
        : cells_(cells), flips_(flips), ways_(flips + 1, std::vector<double>(cells + 1)) {
        ways_[0].assign(cells + 1, 1);
        for (unsigned taken = 1; taken <= flips; ++taken) {
            for (unsigned from = 1; from <= cells; ++from) {
                ways_[taken][from] = ways_[taken][from - 1] + ways_[taken - 1][from - 1];
            }
        }
    }

    double size() const override { return ways_[flips_][cells_]; }

    void flip_drawn(Specimen& specimen, Random& random) const override {
        // Floyd's algorithm, which needs one draw a cell however many are taken.
        for (unsigned last = cells_ - flips_; last < cells_; ++last) {
            const auto cell = static_cast<unsigned>(random.below(last + 1));
            specimen.flip(specimen.flipped(cell) ? last : cell);
        }
    }

    CoverageCounts count_each(Specimen& specimen, Batch batch) const override {
        std::vector<unsigned> pattern = numbered_pattern(batch.first);
        for (unsigned i = 1; i < flips_; ++i) specimen.flip(pattern[i]);
        pattern.push_back(cells_);
        const auto move = [&](unsigned& cell, unsigned to) {
            specimen.flip(cell);
            specimen.flip(to);
            cell = to;
        };
        RunCounter counter(specimen, batch.random);
        // The lowest cell runs up to the next one. Then the lowest of the others that can moves up,
        // and those below it start again.
        for (unsigned first = pattern[0];; first = 0) {
            const auto run =
                static_cast<unsigned>(std::min<std::uint64_t>(pattern[1] - first, batch.count));
            counter.add_run(first, first + run);
            batch.count -= run;
            if (batch.count == 0) return counter.finish();
            unsigned i = 1;
            for (; pattern[i] + 1 == pattern[i + 1]; ++i) move(pattern[i], i);
            move(pattern[i], pattern[i] + 1);
        }
    }

private:
    std::vector<unsigned> numbered_pattern(std::uint64_t number) const {
        std::vector<unsigned> pattern(flips_);
        auto rest = static_cast<double>(number);
        unsigned cell = cells_;
        for (unsigned taken = flips_; taken > 0; --taken) {
            while (ways_[taken][cell] > rest) --cell;
            rest -= ways_[taken][cell];
            pattern[taken - 1] = cell;
        }
        return pattern;
    }

    unsigned cells_;
    unsigned flips_;
    /// Binomial coefficients, by [taken][from]. The largest, C(1024, 512), fits a double.
    std::vector<std::vector<double>> ways_;
};

}  // namespace

std::unique_ptr<PatternSet> any_patterns(unsigned cells, unsigned flips) {
    return std::make_unique<AnyPatterns>(cells, flips);
}

}  // namespace mbusim::coverage
