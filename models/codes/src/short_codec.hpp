#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <mbusim/codes/code.hpp>

namespace mbusim {

using Halves [[gnu::vector_size(16)]] = std::uint64_t;

/// An XorMap with a result of 128 bits: one look-up for each byte of the input gives both halves.
template <unsigned Bytes>
class WideXorMap {
public:
    /// `image_of(i)` is what input bit i adds to the result.
    template <class ImageOf>
    WideXorMap(unsigned width, const ImageOf& image_of) {
        for (unsigned bit = 0; bit < 8 * Bytes; ++bit) {
            const Halves image = bit < width ? image_of(bit) : Halves{};
            Table& table = tables_[bit / 8];
            const unsigned filled = 1U << (bit % 8);
            for (unsigned byte = 0; byte < filled; ++byte)
                table[filled + byte] = table[byte] ^ image;
        }
    }

    Halves operator()(const Bits& input) const {
        Halves sum{};
#pragma GCC unroll 16
        for (unsigned byte = 0; byte < Bytes; ++byte) {
            sum ^= tables_[byte][(input.limb(byte / 8) >> (8 * (byte % 8))) & 0xff];
        }
        return sum;
    }

private:
    using Table = std::array<Halves, 256>;
    std::array<Table, Bytes> tables_{};
};

class SyndromeCode;

/// A SyndromeCode of the usual sizes as tables, which encode and decode with no branch.
class ShortCodec {
public:
    static bool fits(const Code& code) { return code.k() <= 64 && code.n() - code.k() <= 16; }

    /// The tables are filled from the code's general encoder, syndrome and patterns.
    explicit ShortCodec(const SyndromeCode& code);

    Bits encode(const Bits& data) const {
        const Halves halves = codeword_(data);
        Bits cells(halves[0]);
        cells.limb(1) = halves[1];
        return cells;
    }

    Decoded decode(const Bits& cells) const {
        const Halves read = data_and_syndrome_(cells);
        const Action& action = actions_[read[1]];
        return {Bits(read[0] ^ action.data_flips), action.status};
    }

private:
    struct Action {
        std::uint64_t data_flips = 0;
        Status status = Status::uncorrectable;
    };

    WideXorMap<8> codeword_;
    WideXorMap<10> data_and_syndrome_;
    std::vector<Action> actions_;  ///< for each syndrome
};

}  // namespace mbusim
