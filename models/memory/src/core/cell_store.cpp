#include "cell_store.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>

namespace mbusim {

CellStore::CellStore(const MemoryPlan& plan, InitialContents initial, std::uint64_t seed)
    : format_(plan.format),
      limbs_per_codeword_(static_cast<unsigned>(divide_rounding_up(plan.code().n(), 64))),
      seed_(seed),
      bytes_(static_cast<std::uint8_t*>(std::calloc(plan.size_bytes(), 1)), std::free),
      touched_(plan.words, initial == InitialContents::uninitialised &&
                               plan.geometry.cell_count() > 8 * plan.size_bytes()) {
    if (!bytes_) throw std::bad_alloc();
    if (initial != InitialContents::zero) fill_initial_data(seed, 0, bytes(), plan.size_bytes());
}

Bits CellStore::cells(std::uint64_t word, unsigned slot) const {
    Bits cells = format_.code().encode(format_.data_of(written(word), slot));
    const Bits flipped = flips(word, slot);
    for (unsigned limb = 0; limb < limbs_per_codeword_; ++limb)
        cells.limb(limb) ^= flipped.limb(limb);
    return cells;
}

/// `change` gets the limbs that hold a codeword's flips.
template <class Change>
void CellStore::change_flips(std::uint64_t word, unsigned slot, Change&& change) {
    const auto [entry, is_new] = flips_.try_emplace(word);
    Flips& limbs = entry->second;
    if (is_new) {
        const unsigned slots = format_.codewords_per_word();
        limbs.resize(std::size_t{slots} * limbs_per_codeword_);
        for (std::size_t other = 0; touched_.contains(word) && other < slots; ++other) {
            copy_limbs(power_up_flips(word, static_cast<unsigned>(other)),
                       &limbs[other * limbs_per_codeword_]);
        }
    }
    change(&limbs[std::size_t{slot} * limbs_per_codeword_]);
    if (std::any_of(limbs.begin(), limbs.end(), [](std::uint64_t limb) { return limb != 0; })) {
        touched_.insert(word);
    } else {
        touched_.erase(word);
        flips_.erase(entry);
    }
}

void CellStore::copy_limbs(const Bits& from, std::uint64_t* to) const {
    for (unsigned limb = 0; limb < limbs_per_codeword_; ++limb) to[limb] = from.limb(limb);
}

void CellStore::flip(std::uint64_t word, unsigned slot, unsigned cell) {
    change_flips(word, slot, [cell](std::uint64_t* limbs) {
        limbs[cell / 64] ^= std::uint64_t{1} << (cell % 64);
    });
}

void CellStore::restore(std::uint64_t word, unsigned slot) {
    if (format_.codewords_per_word() == 1) {
        touched_.erase(word);
        flips_.erase(word);
        return;
    }
    change_flips(word, slot, [&](std::uint64_t* limbs) { copy_limbs({}, limbs); });
}

void CellStore::rewrite(std::uint64_t word, unsigned slot, const Bits& data) {
    const Bits live = data.truncated(format_.live_bits(slot));
    const Bits right = format_.data_of(written(word), slot);
    if (live == right) return restore(word, slot);
    const Bits flips = format_.code().encode(live) ^ format_.code().encode(right);
    change_flips(word, slot, [&](std::uint64_t* limbs) { copy_limbs(flips, limbs); });
}

Bits CellStore::flips(std::uint64_t word, unsigned slot) const {
    if (!touched_.contains(word)) return {};
    const auto entry = flips_.find(word);
    if (entry == flips_.end()) return power_up_flips(word, slot);
    Bits flips;
    for (unsigned limb = 0; limb < limbs_per_codeword_; ++limb) {
        flips.limb(limb) = entry->second[slot * limbs_per_codeword_ + limb];
    }
    return flips;
}

Bits CellStore::power_up_flips(std::uint64_t word, unsigned slot) const {
    Random random(seed_, Stream::uninitialised_cells, word * format_.codewords_per_word() + slot);
    Bits flips = Bits::random(format_.code().n(), random);
    // The data cells are random already: they are the flat array's.
    const std::vector<unsigned>& data_cells = format_.code().grid().data_cells();
    for (unsigned bit = 0; bit < format_.live_bits(slot); ++bit) flips.set(data_cells[bit], false);
    return flips;
}

}  // namespace mbusim
