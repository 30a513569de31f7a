#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

#include <mbusim/codes/word_format.hpp>
#include <mbusim/faults/arrivals.hpp>

namespace mbusim {

/// A valid read or write, with the generic payload's meaning of streaming and byte enables.
struct Transfer {
    bool is_plain() const { return enables == nullptr && beat == length; }

    bool write = false;
    std::uint64_t address = 0;
    std::uint8_t* data = nullptr;
    std::uint64_t length = 0;
    std::uint64_t beat = 0;  ///< bytes before the address starts again; 1 to `length`
    const std::uint8_t* enables = nullptr;
    unsigned enable_count = 0;
};

/// What came of a transfer, or of one of its words.
struct Response {
    void add(const Response& word) {
        done = std::max(done, word.done);
        status = std::max(status, word.status);
        second_passes += word.second_passes;
    }

    Tick done = 0;
    Status status = Status::clean;
    unsigned second_passes = 0;
};

inline Transfer write_of(std::uint64_t address, const std::vector<std::uint8_t>& bytes) {
    // A write only reads its data.
    return {true, address, const_cast<std::uint8_t*>(bytes.data()), bytes.size(), bytes.size()};
}

/// A copy of fixed size is one move, where a copy of any size is a call.
inline void copy_bytes(std::uint8_t* to, const std::uint8_t* from, std::size_t count) {
    if (__builtin_expect(count == 4, 1)) {
        std::memcpy(to, from, 4);
    } else {
        std::memmove(to, from, count);  // g++ would make a slow "rep movsb" of a short memcpy
    }
}

enum class Covers { nothing, part, all };

/// The share of a transfer that falls in one word: all that the rest of the memory sees of it.
class WordSlice {
public:
    WordSlice(const Transfer& transfer, std::uint64_t offset, std::uint64_t word, unsigned first,
              unsigned count)
        : transfer_(transfer), offset_(offset), word_(word), first_(first), end_(first + count) {}

    std::uint64_t word() const { return word_; }

    Covers covers_bytes(unsigned first, unsigned end) const {
        if (end <= first_ || first >= end_) return Covers::nothing;
        if (!masked()) return first >= first_ && end <= end_ ? Covers::all : Covers::part;
        unsigned covered = 0;
        for (unsigned byte = first; byte < end; ++byte) covered += has(byte) ? 1 : 0;
        if (covered == 0) return Covers::nothing;
        return covered == end - first ? Covers::all : Covers::part;
    }

    Covers covers(const WordFormat& format, unsigned slot) const {
        const unsigned first_bit = format.first_bit(slot);
        return covers_bytes(first_bit / 8, (first_bit + format.live_bits(slot) + 7) / 8);
    }

    /// Whether writing it takes a read-modify-write.
    bool splits_a_codeword(const WordFormat& format) const {
        for (unsigned slot = 0; slot < format.codewords_per_word(); ++slot) {
            if (covers(format, slot) == Covers::part) return true;
        }
        return false;
    }

    void read_from(const std::uint8_t* word) const {
        if (!masked()) return copy_bytes(transfer_.data + offset_, word + first_, end_ - first_);
        for_each_byte([&](unsigned byte) { transfer_.data[offset_ + byte - first_] = word[byte]; });
    }

    void write_to(std::uint8_t* word) const {
        if (!masked()) return copy_bytes(word + first_, transfer_.data + offset_, end_ - first_);
        for_each_byte([&](unsigned byte) { word[byte] = transfer_.data[offset_ + byte - first_]; });
    }

    /// Calls `visit` with the place in the word of each byte that is read or written.
    template <class Visit>
    void for_each_byte(Visit&& visit) const {
        for (unsigned byte = first_; byte < end_; ++byte) {
            if (has(byte)) visit(byte);
        }
    }

private:
    bool masked() const { return transfer_.enables != nullptr; }

    /// Whether the transfer reads or writes this byte of the word.
    bool has(unsigned byte) const {
        if (byte < first_ || byte >= end_) return false;
        return !masked() ||
               transfer_.enables[(offset_ + byte - first_) % transfer_.enable_count] != 0;
    }

    const Transfer& transfer_;
    std::uint64_t offset_;
    std::uint64_t word_;
    unsigned first_;
    unsigned end_;
};

/// Calls `visit` for each word in which the transfer has an enabled byte, in order.
template <class Visit>
void for_each_word(const Transfer& transfer, unsigned word_bytes, Visit&& visit) {
    for (std::uint64_t offset = 0; offset < transfer.length;) {
        const std::uint64_t beat_end = std::min(transfer.length, offset + transfer.beat);
        std::uint64_t word = transfer.address / word_bytes;
        auto first = static_cast<unsigned>(transfer.address % word_bytes);
        for (; offset < beat_end; ++word, first = 0) {
            const auto count = static_cast<unsigned>(
                std::min<std::uint64_t>(word_bytes - first, beat_end - offset));
            const WordSlice slice(transfer, offset, word, first, count);
            if (slice.covers_bytes(first, first + count) != Covers::nothing) visit(slice);
            offset += count;
        }
    }
}

}  // namespace mbusim
