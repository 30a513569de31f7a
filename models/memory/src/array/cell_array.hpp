#pragma once

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <functional>
#include <memory>
#include <unordered_map>

#include <mbusim/faults/geometry.hpp>

#include "transfer.hpp"
#include "word_set.hpp"

namespace mbusim {

/// How a word's cells lie in bytes: codeword after codeword, each from bit 0 of a byte of its own.
struct CellLayout {
    unsigned codewords;
    unsigned cells_per_codeword;

    unsigned codeword_bytes() const { return (cells_per_codeword + 7) / 8; }
    unsigned bytes() const { return codewords * codeword_bytes(); }
    std::size_t offset_of(unsigned slot) const { return std::size_t{slot} * codeword_bytes(); }

    Bits get(const std::uint8_t* word, unsigned slot) const {
        Bits cells;
        std::memcpy(&cells.limb(0), word + offset_of(slot), codeword_bytes());
        cells.limb((cells_per_codeword - 1) / 64) &= low_mask((cells_per_codeword - 1) % 64 + 1);
        return cells;
    }
    void set(std::uint8_t* word, unsigned slot, Bits cells) const {
        std::memcpy(word + offset_of(slot), &cells.limb(0), codeword_bytes());
    }
};

/// The cells of a memory. A flat array holds what was written to each word, and a sparse table the
/// cells that are not as that write left them. It knows no code: an Sram writes whole codewords to
/// the flat array, and a CodedArray only their data, from which the check cells follow.
class CellArray {
public:
    /// Gives the flips that power-up left in a word.
    using PowerUp = std::function<void(std::uint64_t word, std::uint8_t* flips)>;

    /// All zeros. With `power_up` it is uninitialised: no byte has a right value until written.
    CellArray(std::uint64_t words, unsigned word_bytes, CellLayout layout, PowerUp power_up = {});

    std::uint64_t words() const { return words_; }
    const CellLayout& layout() const { return layout_; }

    /// What was written, whatever has become of the cells.
    std::uint8_t* bytes() const { return bytes_.get(); }
    std::uint8_t* written(std::uint64_t word) const { return bytes() + word * word_bytes_; }
    /// Whether `bytes`, a whole word, is right: in all its bytes, or in those of a slice.
    bool holds(std::uint64_t word, const std::uint8_t* bytes);
    bool holds(const WordSlice& slice, const std::uint8_t* bytes);

    /// The words that have flips or unwritten bytes. Any other is just what was written.
    const WordSet& touched() const { return touched_; }
    /// Of a touched word, by layout(); valid until the next call.
    const std::uint8_t* flips(std::uint64_t word) { return damage_of(word).data(); }
    bool has_flips(std::uint64_t codeword);

    void flip(CellAddress cell);
    template <class Change>
    void change_flips(std::uint64_t word, Change&& change);
    /// `rewrite` gets the flips of a touched word, to clear those of the cells that are written.
    template <class Rewrite>
    void write(const WordSlice& slice, Rewrite&& rewrite);

    /// Hears of each word whose flips were changed.
    std::function<void(std::uint64_t word)> on_change = [](std::uint64_t) {};

private:
    /// A word's flips; and in an uninitialised memory, then a mark for each unwritten byte.
    using Damage = boost::container::small_vector<std::uint8_t, 16>;

    Damage& damage_of(std::uint64_t word);
    void keep(std::uint64_t word, Damage& damage);

    std::uint64_t words_;
    unsigned word_bytes_;
    CellLayout layout_;
    PowerUp power_up_;
    /// From calloc, so that pages of zeros cost nothing until they are written.
    std::unique_ptr<std::uint8_t, void (*)(void*)> bytes_;
    WordSet touched_;
    /// A touched word with no entry is still as power-up left it.
    std::unordered_map<std::uint64_t, Damage> damage_;
    Damage unlisted_;  ///< of the last word asked for that has no entry
};

template <class Change>
void CellArray::change_flips(std::uint64_t word, Change&& change) {
    Damage& damage = damage_of(word);
    change(damage.data());
    keep(word, damage);
}

template <class Rewrite>
void CellArray::write(const WordSlice& slice, Rewrite&& rewrite) {
    slice.write_to(written(slice.word()));
    if (!touched_.contains(slice.word())) return;
    change_flips(slice.word(), [&](std::uint8_t* flips) {
        rewrite(flips);
        if (power_up_) slice.for_each_byte([&](unsigned at) { flips[layout_.bytes() + at] = 0; });
    });
}

}  // namespace mbusim
