#pragma once

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <memory>
#include <new>
#include <tuple>
#include <unordered_map>
#include <utility>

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
        return Bits::from_bytes(word + offset_of(slot), 0, cells_per_codeword);
    }
    void set(std::uint8_t* word, unsigned slot, const Bits& cells) const {
        cells.to_bytes(word + offset_of(slot), 0, cells_per_codeword);
    }
};

/// The cells of one word that are not as they were written, codeword by codeword.
class Flips {
public:
    Flips(std::uint64_t* limbs, unsigned limbs_per_codeword)
        : limbs_(limbs), stride_(limbs_per_codeword) {}

    void apply_to(Bits& cells, unsigned slot) const {
        for (unsigned limb = 0; limb < stride_; ++limb) cells.limb(limb) ^= of(slot)[limb];
    }
    bool any(unsigned slot) const {
        return std::any_of(of(slot), of(slot + 1), [](std::uint64_t limb) { return limb != 0; });
    }

    void flip(unsigned slot, unsigned cell) {
        of(slot)[cell / 64] ^= std::uint64_t{1} << (cell % 64);
    }
    void set(unsigned slot, const Bits& flips) {
        for (unsigned limb = 0; limb < stride_; ++limb) of(slot)[limb] = flips.limb(limb);
    }
    void clear(unsigned slot) {
        for (unsigned limb = 0; limb < stride_; ++limb) of(slot)[limb] = 0;
    }
    /// Eight cells at a time.
    std::uint8_t& byte(unsigned slot, unsigned byte) {
        return reinterpret_cast<std::uint8_t*>(of(slot))[byte];
    }

private:
    std::uint64_t* of(unsigned slot) const { return limbs_ + std::size_t{slot} * stride_; }

    std::uint64_t* limbs_;
    unsigned stride_;
};

/// The cells of a memory. A flat array holds what was written to each word, and a sparse table the
/// cells that are not as that write left them. It knows no code: an Sram writes whole codewords to
/// the flat array, and a CodedArray only their data, from which the check cells follow.
class CellArray {
public:
    /// Gives the flips that power-up left in a word.
    using PowerUp = std::function<void(std::uint64_t word, Flips flips)>;

    /// All zeros. With `power_up` it is uninitialised: no byte has a right value until written.
    CellArray(std::uint64_t words, unsigned word_bytes, CellLayout layout, PowerUp power_up = {})
        : words_(words),
          word_bytes_(word_bytes),
          layout_(layout),
          limbs_per_codeword_((layout.cells_per_codeword + 63) / 64),
          power_up_(std::move(power_up)),
          bytes_(static_cast<std::uint8_t*>(std::calloc(words, word_bytes)), std::free),
          touched_(words, /*full=*/power_up_ != nullptr),
          unlisted_(layout.codewords * limbs_per_codeword_ +
                    (power_up_ ? (word_bytes + 7) / 8 : 0)) {
        if (!bytes_) throw std::bad_alloc();
    }

    std::uint64_t words() const { return words_; }
    const CellLayout& layout() const { return layout_; }

    /// What was written, whatever has become of the cells.
    std::uint8_t* bytes() const { return bytes_.get(); }
    std::uint8_t* written(std::uint64_t word) const { return bytes() + word * word_bytes_; }
    /// Whether `bytes`, a whole word, is right: in all its bytes, or in those of a slice.
    bool holds(std::uint64_t word, const std::uint8_t* bytes) {
        return std::equal(bytes, bytes + word_bytes_, written(word)) &&
               (!power_up_ ||
                std::memchr(unwritten_in(damage_of(word)), 1, word_bytes_) == nullptr);
    }

    bool holds(const WordSlice& slice, const std::uint8_t* bytes) {
        const std::uint8_t* right = written(slice.word());
        const std::uint8_t* unwritten = power_up_ ? unwritten_in(damage_of(slice.word())) : nullptr;
        bool same = true;
        slice.for_each_byte([&](unsigned at) {
            same = same && bytes[at] == right[at] && (unwritten == nullptr || unwritten[at] == 0);
        });
        return same;
    }

    /// The words that have flips or unwritten bytes. Any other is just what was written.
    const WordSet& touched() const { return touched_; }
    /// To be read only, and valid until the next call.
    Flips flips(std::uint64_t word) { return flips_in(damage_of(word)); }
    bool has_flips(std::uint64_t codeword) {
        const std::uint64_t word = codeword / layout_.codewords;
        const auto slot = static_cast<unsigned>(codeword % layout_.codewords);
        return touched_.contains(word) && flips(word).any(slot);
    }

    void flip(CellAddress cell) {
        const auto slot = static_cast<unsigned>(cell.codeword % layout_.codewords);
        change_flips(cell.codeword / layout_.codewords,
                     [&](Flips flips) { flips.flip(slot, cell.cell); });
    }

    template <class Change>
    void change_flips(std::uint64_t word, Change&& change);
    /// `rewrite` gets the flips of a touched word, to clear those of the cells that are written.
    template <class Rewrite>
    void write(const WordSlice& slice, Rewrite&& rewrite);

    /// Hears of each word whose flips were changed.
    std::function<void(std::uint64_t word)> on_change = [](std::uint64_t) {};

private:
    /// A word's flips; and in an uninitialised memory, then a byte to mark each unwritten byte.
    using Damage = boost::container::small_vector<std::uint64_t, 2>;

    Flips flips_in(Damage& damage) const { return {damage.data(), limbs_per_codeword_}; }
    std::uint8_t* unwritten_in(Damage& damage) const {
        return &flips_in(damage).byte(layout_.codewords, 0);
    }
    Damage& damage_of(std::uint64_t word) {
        const bool touched = touched_.contains(word);
        if (touched) {
            if (last_ == damage_.end() || last_->first != word) last_ = damage_.find(word);
            if (last_ != damage_.end()) return last_->second;
        }
        for (std::uint64_t& limb : unlisted_) limb = 0;
        if (touched) {
            power_up_(word, flips_in(unlisted_));
            std::fill_n(unwritten_in(unlisted_), word_bytes_, 1);
        }
        return unlisted_;
    }

    void keep(std::uint64_t word, Damage& damage) {
        const bool listed = &damage != &unlisted_;
        if (std::all_of(damage.begin(), damage.end(),
                        [](std::uint64_t limb) { return limb == 0; })) {
            touched_.erase(word);
            if (listed) spare_ = damage_.extract(std::exchange(last_, damage_.end()));
        } else if (!listed) {
            touched_.insert(word);
            if (spare_) std::tie(spare_.key(), spare_.mapped()) = std::tie(word, damage);
            last_ = spare_ ? damage_.insert(std::move(spare_)).position
                           : damage_.emplace(word, damage).first;
        }
        on_change(word);
    }

    std::uint64_t words_;
    unsigned word_bytes_;
    CellLayout layout_;
    unsigned limbs_per_codeword_;
    PowerUp power_up_;
    /// From calloc, so that pages of zeros cost nothing until they are written.
    std::unique_ptr<std::uint8_t, void (*)(void*)> bytes_;
    WordSet touched_;
    /// A touched word with no entry is still as power-up left it.
    std::unordered_map<std::uint64_t, Damage> damage_;
    decltype(damage_)::iterator last_ = damage_.end();  ///< one access asks for a word many times
    decltype(damage_)::node_type spare_;  ///< the last entry removed, to save an allocation
    Damage unlisted_;                     ///< of the last word asked for that has no entry
};

template <class Change>
void CellArray::change_flips(std::uint64_t word, Change&& change) {
    Damage& damage = damage_of(word);
    change(flips_in(damage));
    keep(word, damage);
}

template <class Rewrite>
void CellArray::write(const WordSlice& slice, Rewrite&& rewrite) {
    slice.write_to(written(slice.word()));
    if (!touched_.contains(slice.word())) return;
    Damage& damage = damage_of(slice.word());
    rewrite(flips_in(damage));
    if (power_up_) slice.for_each_byte([&](unsigned at) { unwritten_in(damage)[at] = 0; });
    keep(slice.word(), damage);
}

}  // namespace mbusim
