#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <mbusim/codes/word_format.hpp>

namespace mbusim {

/// A word on its way through the decoder stage, which takes its codewords in parallel.
/// One object serves word after word, so that decoding allocates nothing.
class DecodedWord {
public:
    struct Slot {
        Bits cells;
        Decoded decoded;
    };

    explicit DecodedWord(const WordFormat& format)
        : format_(format), slots_(format.codewords_per_word()), bytes_(format.word_bytes()) {}

    /// `cells_of(slot)` gives each codeword. Without `checking`, the data cells pass as they are.
    template <class CellsOf>
    void decode(CellsOf&& cells_of, bool checking = true) {
        const Code& code = format_.code();
        status_ = Status::clean;
        extended_ = false;
        for (unsigned slot = 0; slot < slots_.size(); ++slot) {
            auto& [cells, decoded] = slots_[slot];
            cells = cells_of(slot);
            decoded = checking ? code.decode(cells) : Decoded{code.grid().data_of(cells)};
            format_.set_data(bytes_.data(), slot, decoded.data);
            status_ = std::max(status_, decoded.status);
            extended_ |= decoded.extended;
        }
    }

    /// The worst of its codewords.
    Status status() const { return status_; }
    /// Whether any of them set EXTEND.
    bool extended() const { return extended_; }
    bool holds(const std::uint8_t* word) const {
        return std::equal(bytes_.begin(), bytes_.end(), word);
    }
    const std::vector<Slot>& slots() const { return slots_; }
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
