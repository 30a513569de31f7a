#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <mbusim/codes/word_format.hpp>

#include "array/cell_array.hpp"
#include "timing/stages.hpp"
#include "transfer.hpp"

namespace mbusim {

inline CellLayout cell_layout(const WordFormat& format) {
    return {format.codewords_per_word(), format.code().n()};
}

/// A word between the decode stage and the encode stage, which take its codewords in parallel.
/// One object serves word after word, so that neither allocates.
class DecodedWord {
public:
    struct Slot {
        Bits cells;
        Decoded decoded;
        bool to_store = false;  ///< the encode stage will write this codeword
    };

    explicit DecodedWord(const WordFormat& format)
        : format_(format), slots_(format.codewords_per_word()), bytes_(format.word_bytes()) {}

    /// `cells_of(slot)` gives each codeword. Without `checking`, the data cells pass as they are,
    /// except that an inverted one is turned back.
    template <class CellsOf>
    void decode(CellsOf&& cells_of, bool checking = true) {
        const Code& code = format_.code();
        status_ = Status::clean;
        extended_ = false;
        for (unsigned slot = 0; slot < slots_.size(); ++slot) {
            auto& [cells, decoded, to_store] = slots_[slot];
            cells = cells_of(slot);
            decoded = checking ? code.decode(cells)
                               : Decoded{code.grid().data_of(cells ^ code.encode({}))};
            to_store = false;
            format_.set_data(bytes_.data(), slot, decoded.data);
            status_ = std::max(status_, decoded.status);
            extended_ |= decoded.extended;
        }
    }

    /// Puts a write's bytes into the decoded word, and marks the codewords that they reach.
    void merge(const WordSlice& slice) {
        slice.write_to(bytes_.data());
        for (unsigned slot = 0; slot < slots_.size(); ++slot) {
            slots_[slot].to_store |= slice.covers(format_, slot) != Covers::nothing;
        }
    }
    /// The same, with no decoding before it.
    void replace(const WordSlice& slice) {
        for (Slot& slot : slots_) slot.to_store = false;
        merge(slice);
    }

    Bits encode(unsigned slot) const {
        return format_.code().encode(format_.data_of(bytes(), slot));
    }
    /// Calls `visit(slot)` for each codeword that is marked.
    template <class Visit>
    void for_each_to_store(Visit&& visit) const {
        for (unsigned slot = 0; slot < slots_.size(); ++slot) {
            if (slots_[slot].to_store) visit(slot);
        }
    }

    bool has_format(const WordFormat& other) const {
        return format_.word_bits() == other.word_bits() &&
               format_.code().name() == other.code().name();
    }
    /// The worst of its codewords.
    Status status() const { return status_; }
    /// Whether any of them set EXTEND.
    bool extended() const { return extended_; }
    Decoding decoding() const { return decoding_of(status_, extended_); }
    const std::vector<Slot>& slots() const { return slots_; }
    Slot& slot(unsigned slot) { return slots_[slot]; }
    const std::uint8_t* bytes() const { return bytes_.data(); }
    std::uint8_t* bytes() { return bytes_.data(); }

private:
    WordFormat format_;
    std::vector<Slot> slots_;
    std::vector<std::uint8_t> bytes_;
    Status status_ = Status::clean;
    bool extended_ = false;
};

}  // namespace mbusim
