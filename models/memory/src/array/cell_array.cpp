#include "cell_array.hpp"

#include <cstdlib>
#include <new>
#include <utility>

namespace mbusim {

CellArray::CellArray(std::uint64_t words, unsigned word_bytes, CellLayout layout, PowerUp power_up)
    : words_(words),
      word_bytes_(word_bytes),
      layout_(layout),
      limbs_per_codeword_((layout.cells_per_codeword + 63) / 64),
      power_up_(std::move(power_up)),
      bytes_(static_cast<std::uint8_t*>(std::calloc(words, word_bytes)), std::free),
      touched_(words, /*full=*/power_up_ != nullptr),
      unlisted_(layout.codewords * limbs_per_codeword_ + (power_up_ ? (word_bytes + 7) / 8 : 0)) {
    if (!bytes_) throw std::bad_alloc();
}

bool CellArray::holds(std::uint64_t word, const std::uint8_t* bytes) {
    return std::equal(bytes, bytes + word_bytes_, written(word)) &&
           (!power_up_ || std::memchr(unwritten_in(damage_of(word)), 1, word_bytes_) == nullptr);
}

bool CellArray::holds(const WordSlice& slice, const std::uint8_t* bytes) {
    const std::uint8_t* right = written(slice.word());
    const std::uint8_t* unwritten = power_up_ ? unwritten_in(damage_of(slice.word())) : nullptr;
    bool same = true;
    slice.for_each_byte([&](unsigned at) {
        same = same && bytes[at] == right[at] && (unwritten == nullptr || unwritten[at] == 0);
    });
    return same;
}

bool CellArray::has_flips(std::uint64_t codeword) {
    const std::uint64_t word = codeword / layout_.codewords;
    const auto slot = static_cast<unsigned>(codeword % layout_.codewords);
    return touched_.contains(word) && flips(word).any(slot);
}

void CellArray::flip(CellAddress cell) {
    const auto slot = static_cast<unsigned>(cell.codeword % layout_.codewords);
    change_flips(cell.codeword / layout_.codewords,
                 [&](Flips flips) { flips.flip(slot, cell.cell); });
}

CellArray::Damage& CellArray::damage_of(std::uint64_t word) {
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

void CellArray::keep(std::uint64_t word, Damage& damage) {
    const bool listed = &damage != &unlisted_;
    if (std::all_of(damage.begin(), damage.end(), [](std::uint64_t limb) { return limb == 0; })) {
        touched_.erase(word);
        if (listed) damage_.erase(std::exchange(last_, damage_.end()));
    } else if (!listed) {
        touched_.insert(word);
        last_ = damage_.emplace(word, damage).first;
    }
    on_change(word);
}

}  // namespace mbusim
