#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <memory>
#include <unordered_map>
#include <vector>

#include <mbusim/memory/memory_plan.hpp>

#include "word_set.hpp"

namespace mbusim {

/// The cells of a protected memory. A word that no strike has touched equals encode(data), so its
/// check cells need no storage: a flat array holds what was written, and a side table the flips.
class CellStore {
public:
    CellStore(const MemoryPlan& plan, InitialContents initial, std::uint64_t seed);

    /// What was written, whatever has become of the cells.
    std::uint8_t* bytes() { return bytes_.get(); }
    std::uint8_t* written(std::uint64_t word) { return bytes_.get() + word * format_.word_bytes(); }
    const std::uint8_t* written(std::uint64_t word) const {
        return bytes_.get() + word * format_.word_bytes();
    }

    /// The words whose cells may differ from encode(written).
    const WordSet& touched() const { return touched_; }

    Bits cells(std::uint64_t word, unsigned slot) const;
    Bits flips(std::uint64_t word, unsigned slot) const;
    void flip(std::uint64_t word, unsigned slot, unsigned cell);

    /// Makes a codeword's cells encode(written).
    void restore(std::uint64_t word, unsigned slot);
    /// Makes them encode(data). If that is not what was written, they stay silently wrong.
    void rewrite(std::uint64_t word, unsigned slot, const Bits& data);

private:
    /// The flips of each of a word's codewords, in as few limbs as the code needs.
    using Flips = boost::container::small_vector<std::uint64_t, 2>;

    Bits power_up_flips(std::uint64_t word, unsigned slot) const;
    template <class Change>
    void change_flips(std::uint64_t word, unsigned slot, Change&& change);
    void copy_limbs(const Bits& from, std::uint64_t* to) const;

    WordFormat format_;
    unsigned limbs_per_codeword_;
    std::uint64_t seed_;
    /// From calloc, so that pages of zeros cost nothing until they are written.
    std::unique_ptr<std::uint8_t, void (*)(void*)> bytes_;
    WordSet touched_;
    /// A touched word with no entry is still as power-up left it, which follows from the seed.
    std::unordered_map<std::uint64_t, Flips> flips_;
};

}  // namespace mbusim
