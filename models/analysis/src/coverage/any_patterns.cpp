#include <algorithm>
#include <array>
#include <cstring>
#include <memory>
#include <utility>
#include <vector>

#include <mbusim/codes/decode_batch.hpp>

#include "counting.hpp"

namespace mbusim::coverage {
namespace {

/// Counts runs of patterns that differ in one cell. Long enumerations spend their time here, so
/// the words go to the decoder a batch at a time, unless each needs data of its own.
class RunCounter {
public:
    /// The codeword must hold the zero word, unless its code depends on data.
    RunCounter(CodewordUnderTest& codeword, Random& random)
        : codeword_(codeword), random_(random) {}

    /// The codeword's flips, together with each of the cells from `first` to before `end` in turn.
    void add_run(unsigned first, unsigned end) {
        if (codeword_.depends_on_data()) return count_word_by_word(first, end);
        DecodeBatch& batch = *batch_;
        for (; first < end; first += words_a_store) {
            for (unsigned limb = 0; limb < codeword_.cell_limbs(); ++limb) {
                const std::uint64_t common = codeword_.cells().limb(limb);
                const std::uint64_t* own = &sliding_cell[Bits::capacity + first - 64 * limb];
                std::uint64_t* words = &batch.cells[limb][batch.size];
#pragma GCC unroll 8
                for (unsigned word = 0; word < words_a_store; word += 2) {
                    WordPair pair;
                    std::memcpy(&pair, own + word, sizeof pair);
                    pair ^= common;
                    std::memcpy(words + word, &pair, sizeof pair);
                }
            }
            batch.size += std::min(end - first, words_a_store);
            if (batch.size + words_a_store > DecodeBatch::capacity) count_batch();
        }
    }

    CoverageCounts finish() {
        count_batch();
        return counts_;
    }

private:
    /// Words are written this many at a time, whatever is left of a run, which spares most
    /// branches.
    static constexpr unsigned words_a_store = 16;

    /// Spelled out, since the compiler cannot rule out that the batch overlaps the table below.
    using WordPair [[gnu::vector_size(16)]] = std::uint64_t;

    /// Element capacity + c - 64 * l is what cell c adds to limb l.
    static constexpr auto sliding_cell = [] {
        std::array<std::uint64_t, std::size_t{2} * Bits::capacity + words_a_store> limbs{};
        for (unsigned bit = 0; bit < 64; ++bit)
            limbs[Bits::capacity + bit] = std::uint64_t{1} << bit;
        return limbs;
    }();

    void count_word_by_word(unsigned first, unsigned end) {
        for (unsigned cell = first; cell < end; ++cell) {
            codeword_.flip(cell);
            add_reading(codeword_.read(random_), counts_);
            codeword_.flip(cell);
        }
    }

    void count_batch() {
        DecodeBatch& batch = *batch_;
        codeword_.code().decode_batch(batch);
        const unsigned size = std::exchange(batch.size, 0);

        // Plain loops over bytes, which the compiler turns into vector code.
        DecodeBatch::ForEachWord<std::uint8_t> wrong{};
        for (unsigned limb = 0; limb < codeword_.data_limbs(); ++limb) {
            for (unsigned word = 0; word < size; ++word) {
                const std::uint64_t data = batch.data[limb][word];
                wrong[word] |= static_cast<std::uint32_t>(data | data >> 32) != 0 ? 1 : 0;
            }
        }
        static_assert(DecodeBatch::capacity < 256, "the sums must fit a byte");
        std::uint8_t all_wrong = 0;
        std::uint8_t clean = 0;
        std::uint8_t flagged = 0;
        std::uint8_t silent = 0;
        std::uint8_t two_passes = 0;
        for (unsigned word = 0; word < size; ++word) {
            const std::uint8_t flag = batch.status[word] == Status::uncorrectable ? 1 : 0;
            all_wrong += wrong[word];
            clean += static_cast<std::uint8_t>(batch.status[word] == Status::clean);
            flagged += flag;
            silent += static_cast<std::uint8_t>(wrong[word] & ~flag);
            two_passes += batch.two_passes[word];
        }
        counts_ += {size,    size - all_wrong, size - clean, size - flagged - silent,
                    flagged, silent,           two_passes};
    }

    CodewordUnderTest& codeword_;
    Random& random_;
    std::unique_ptr<DecodeBatch> batch_ = std::make_unique<DecodeBatch>();
    CoverageCounts counts_;
};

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

    void flip_drawn(CodewordUnderTest& codeword, Random& random) const override {
        // Floyd's algorithm, which needs one draw a cell however many are taken.
        for (unsigned last = cells_ - flips_; last < cells_; ++last) {
            const auto cell = static_cast<unsigned>(random.below(last + 1));
            codeword.flip(codeword.flipped(cell) ? last : cell);
        }
    }

    CoverageCounts count_each(CodewordUnderTest& codeword, Batch batch) const override {
        std::vector<unsigned> pattern = numbered_pattern(batch.first);
        for (unsigned i = 1; i < flips_; ++i) codeword.flip(pattern[i]);
        pattern.push_back(cells_);
        const auto move = [&](unsigned& cell, unsigned to) {
            codeword.flip(cell);
            codeword.flip(to);
            cell = to;
        };
        RunCounter counter(codeword, batch.random);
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
