#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <mbusim/base/integers.hpp>
#include <mbusim/base/random.hpp>

namespace mbusim {

/// The cells of a codeword, or its data: bit i is cell i, or Di. Unused bits are zero.
/// Unlike std::bitset it gives a run of bits as an integer, which is how decoders take their rows.
class Bits {
public:
    static constexpr unsigned capacity = 1024;
    static constexpr unsigned limb_count = capacity / 64;

    Bits() : Bits(0) {}
    explicit Bits(std::uint64_t low) {
        // Left to itself, g++ clears this with `rep stos`, which takes longer than most decoders.
#pragma GCC unroll 16
        for (std::uint64_t& limb : limbs_) limb = 0;
        limbs_[0] = low;
    }

    static Bits at(const std::vector<unsigned>& positions);
    static Bits random(unsigned width, Random& random);

    /// `width` bits of a byte array, from bit `offset` on; bit 0 is the lowest of the first byte.
    static Bits from_bytes(const std::uint8_t* bytes, unsigned offset, unsigned width);
    /// The reverse. The array's other bits stay as they are.
    void to_bytes(std::uint8_t* bytes, unsigned offset, unsigned width) const;

    bool test(unsigned bit) const {
        return ((limbs_[bit / 64] >> (bit % 64)) & 1) != 0;
    }
    void flip(unsigned bit) {
        limbs_[bit / 64] ^= std::uint64_t{1} << (bit % 64);
    }
    void set(unsigned bit, bool value = true) {
        set_field(bit, 1, value ? 1 : 0);
    }

    /// Up to 64 bits from `offset` on.
    std::uint64_t field(unsigned offset, unsigned width) const {
        const unsigned shift = offset % 64;
        std::uint64_t value = limbs_[offset / 64] >> shift;
        if (shift + width > 64) value |= limbs_[offset / 64 + 1] << (64 - shift);
        return value & low_mask(width);
    }

    void set_field(unsigned offset, unsigned width, std::uint64_t value) {
        const unsigned shift = offset % 64;
        const std::uint64_t change = (field(offset, width) ^ value) & low_mask(width);
        limbs_[offset / 64] ^= change << shift;
        if (shift + width > 64) limbs_[offset / 64 + 1] ^= change >> (64 - shift);
    }

    /// The same for a run of any width, from the lowest bits of `value`.
    void set_fields(unsigned offset, unsigned width, const Bits& value) {
        for (unsigned done = 0; done < width; done += 64) {
            set_field(offset + done, width - done < 64 ? width - done : 64, value.limb(done / 64));
        }
    }

    /// Bits 64 * index and up, for loops that know how few limbs their code fills.
    std::uint64_t limb(unsigned index) const {
        return limbs_[index];
    }
    std::uint64_t& limb(unsigned index) {
        return limbs_[index];
    }

    /// The lowest `width` bits alone.
    Bits truncated(unsigned width) const;

    bool any() const {
        return *this != Bits{};
    }
    unsigned count() const;
    std::vector<unsigned> positions() const;

    /// "0110...", from bit 0.
    std::string binary(unsigned width) const;
    /// "0x5f01", with as many digits as `width` bits need.
    std::string hex(unsigned width) const;

    Bits& operator^=(const Bits& other) {
        for (unsigned i = 0; i < limb_count; ++i) limbs_[i] ^= other.limbs_[i];
        return *this;
    }
    Bits& operator&=(const Bits& other) {
        for (unsigned i = 0; i < limb_count; ++i) limbs_[i] &= other.limbs_[i];
        return *this;
    }
    friend Bits operator^(Bits left, const Bits& right) {
        return left ^= right;
    }
    friend Bits operator&(Bits left, const Bits& right) {
        return left &= right;
    }
    friend bool operator==(const Bits& left, const Bits& right) {
        std::uint64_t difference = 0;
        for (unsigned i = 0; i < limb_count; ++i) difference |= left.limbs_[i] ^ right.limbs_[i];
        return difference == 0;
    }
    friend bool operator!=(const Bits& left, const Bits& right) {
        return !(left == right);
    }

    struct Hash {
        std::size_t operator()(const Bits& bits) const;
    };

private:
    std::array<std::uint64_t, limb_count> limbs_;
};

}  // namespace mbusim
