#pragma once

#include <algorithm>
#include <memory>

#include <mbusim/codes/decode_batch.hpp>

#include "specimen.hpp"

namespace mbusim::coverage {

/// Counts runs of patterns that differ in one cell. Long enumerations spend their time here, so
/// the words go to the decoder a batch at a time, unless each needs data of its own.
class RunCounter {
public:
    /// The specimen must hold the zero word, unless its code depends on data.
    RunCounter(Specimen& specimen, Random& random)
        : specimen_(specimen),
          random_(random),
          needs_data_(specimen.code().description().depends_on_data) {}

    /// The specimen's flips, together with each of the cells from `first` to before `end` in turn.
    void add_run(unsigned first, unsigned end) {
        if (needs_data_) return count_word_by_word(first, end);
        DecodeBatch& batch = *batch_;
        for (; first < end; first += words_a_store) {
            for (unsigned limb = 0; limb < specimen_.cell_limbs(); ++limb) {
                const std::uint64_t common = specimen_.cells().limb(limb);
                const std::uint64_t* own = &sliding_cell[Bits::capacity + first - 64 * limb];
                std::uint64_t* words = &batch.cells[limb][batch.size];
#pragma GCC unroll 16
                for (unsigned word = 0; word < words_a_store; ++word)
                    words[word] = common ^ own[word];
            }
            batch.size += std::min(end - first, words_a_store);
            if (batch.size + words_a_store > DecodeBatch::capacity) count_batch();
        }
    }

    CoverageCounts finish();

private:
    /// Words are written this many at a time, whatever is left of a run, which spares most
    /// branches.
    static constexpr unsigned words_a_store = 16;

    /// Element capacity + c - 64 * l is what cell c adds to limb l.
    static constexpr auto sliding_cell = [] {
        std::array<std::uint64_t, std::size_t{2} * Bits::capacity + words_a_store> limbs{};
        for (unsigned bit = 0; bit < 64; ++bit)
            limbs[Bits::capacity + bit] = std::uint64_t{1} << bit;
        return limbs;
    }();

    void count_word_by_word(unsigned first, unsigned end);
    void count_batch();

    Specimen& specimen_;
    Random& random_;
    bool needs_data_;
    std::unique_ptr<DecodeBatch> batch_ = std::make_unique<DecodeBatch>();
    CoverageCounts counts_;
};

}  // namespace mbusim::coverage
