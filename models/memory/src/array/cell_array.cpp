#include "cell_array.hpp"

#include <cstdlib>
#include <new>

namespace mbusim {
namespace {

bool all_zero(const std::uint8_t* bytes, std::size_t count) {
    return std::all_of(bytes, bytes + count, [](std::uint8_t byte) { return byte == 0; });
}

}  // namespace

CellArray::CellArray(std::uint64_t words, unsigned word_bytes, CellLayout layout, PowerUp power_up)
    : words_(words),
      word_bytes_(word_bytes),
      layout_(layout),
      power_up_(std::move(power_up)),
      bytes_(static_cast<std::uint8_t*>(std::calloc(words, word_bytes)), std::free),
      touched_(words, /*full=*/power_up_ != nullptr),
      unlisted_(layout.bytes() + (power_up_ ? word_bytes : 0)) {
    if (!bytes_) throw std::bad_alloc();
}

bool CellArray::holds(std::uint64_t word, const std::uint8_t* bytes) {
    return std::equal(bytes, bytes + word_bytes_, written(word)) &&
           (!power_up_ || all_zero(flips(word) + layout_.bytes(), word_bytes_));
}

bool CellArray::holds(const WordSlice& slice, const std::uint8_t* bytes) {
    const std::uint8_t* right = written(slice.word());
    const std::uint8_t* unwritten = power_up_ ? flips(slice.word()) + layout_.bytes() : nullptr;
    bool same = true;
    slice.for_each_byte([&](unsigned at) {
        same = same && bytes[at] == right[at] && (unwritten == nullptr || unwritten[at] == 0);
    });
    return same;
}

bool CellArray::has_flips(std::uint64_t codeword) {
    const std::uint64_t word = codeword / layout_.codewords;
    const auto slot = static_cast<unsigned>(codeword % layout_.codewords);
    return touched_.contains(word) &&
           !all_zero(flips(word) + layout_.offset_of(slot), layout_.codeword_bytes());
}

void CellArray::flip(CellAddress cell) {
    const auto slot = static_cast<unsigned>(cell.codeword % layout_.codewords);
    change_flips(cell.codeword / layout_.codewords, [&](std::uint8_t* flips) {
        flips[layout_.offset_of(slot) + cell.cell / 8] ^=
            static_cast<std::uint8_t>(1U << (cell.cell % 8));
    });
}

CellArray::Damage& CellArray::damage_of(std::uint64_t word) {
    const bool touched = touched_.contains(word);
    if (touched) {
        if (const auto entry = damage_.find(word); entry != damage_.end()) return entry->second;
    }
    std::fill(unlisted_.begin(), unlisted_.end(), touched ? 1 : 0);
    if (touched) power_up_(word, unlisted_.data());
    return unlisted_;
}

void CellArray::keep(std::uint64_t word, Damage& damage) {
    const bool listed = &damage != &unlisted_;
    if (all_zero(damage.data(), damage.size())) {
        touched_.erase(word);
        if (listed) damage_.erase(word);
    } else if (!listed) {
        touched_.insert(word);
        damage_.emplace(word, damage);
    }
    on_change(word);
}

}  // namespace mbusim
