#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <mbusim/codes/bits.hpp>

namespace mbusim {

/// A binary matrix of up to 64 rows, multiplied by table: a look-up for each byte of the input.
class XorMap {
public:
    /// Element i is what input bit i adds to the result.
    explicit XorMap(const std::vector<std::uint64_t>& columns);

    /// For a matrix of up to 64 columns.
    std::uint64_t operator()(std::uint64_t input) const {
        std::uint64_t sum = 0;
        for (const Table& table : tables_) {
            sum ^= table[input & 0xff];
            input >>= 8;
        }
        return sum;
    }

    /// The same with no loop, for a matrix whose columns fill `Bytes` bytes.
    template <unsigned Bytes>
    std::uint64_t of_bytes(std::uint64_t input) const {
        std::uint64_t sum = 0;
#pragma GCC unroll 8
        for (unsigned byte = 0; byte < Bytes; ++byte)
            sum ^= tables_[byte][(input >> (8 * byte)) & 0xff];
        return sum;
    }

    std::uint64_t operator()(const Bits& input) const {
        std::uint64_t sum = 0;
        const Table* table = tables_.data();
        const Table* const end = table + tables_.size();
        unsigned limb = 0;
        for (; end - table >= 8; ++limb) {
            const std::uint64_t bytes = input.limb(limb);
#pragma GCC unroll 8
            for (unsigned shift = 0; shift < 64; shift += 8)
                sum ^= (*table++)[(bytes >> shift) & 0xff];
        }
        for (unsigned shift = 0; table != end; shift += 8) {
            sum ^= (*table++)[(input.limb(limb) >> shift) & 0xff];
        }
        return sum;
    }

private:
    using Table = std::array<std::uint64_t, 256>;
    std::vector<Table> tables_;
};

}  // namespace mbusim
