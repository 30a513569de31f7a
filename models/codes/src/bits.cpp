#include <mbusim/codes/bits.hpp>

#include <algorithm>
#include <cstring>
#include <string_view>

#include <mbusim/codes/xor_map.hpp>

namespace mbusim {

Bits Bits::at(const std::vector<unsigned>& positions) {
    Bits bits;
    for (const unsigned position : positions) bits.set(position);
    return bits;
}

Bits Bits::random(unsigned width, Random& random) {
    Bits bits;
    for (unsigned done = 0; done < width; done += 64) {
        bits.limbs_[done / 64] = random() & low_mask(width - done);
    }
    return bits;
}

Bits Bits::from_bytes(const std::uint8_t* bytes, unsigned offset, unsigned width) {
    Bits bits;
    unsigned bit = 0;
    if (offset % 8 == 0) {
        std::memcpy(bits.limbs_.data(), bytes + offset / 8, width / 8);
        bit = width / 8 * 8;
    }
    for (; bit < width; ++bit) {
        if (((bytes[(offset + bit) / 8] >> ((offset + bit) % 8)) & 1) != 0) bits.flip(bit);
    }
    return bits;
}

void Bits::to_bytes(std::uint8_t* bytes, unsigned offset, unsigned width) const {
    unsigned bit = 0;
    if (offset % 8 == 0) {
        std::memcpy(bytes + offset / 8, limbs_.data(), width / 8);
        bit = width / 8 * 8;
    }
    for (; bit < width; ++bit) {
        std::uint8_t& byte = bytes[(offset + bit) / 8];
        const unsigned mask = 1U << ((offset + bit) % 8);
        byte = static_cast<std::uint8_t>(test(bit) ? byte | mask : byte & ~mask);
    }
}

Bits Bits::truncated(unsigned width) const {
    Bits low;
    for (unsigned done = 0; done < width; done += 64) {
        low.limbs_[done / 64] = limbs_[done / 64] & low_mask(width - done);
    }
    return low;
}

unsigned Bits::count() const {
    unsigned total = 0;
    for (const std::uint64_t limb : limbs_) total += weight(limb);
    return total;
}

std::vector<unsigned> Bits::positions() const {
    std::vector<unsigned> found;
    for (unsigned i = 0; i < limb_count; ++i) {
        for (std::uint64_t rest = limbs_[i]; rest != 0; rest &= rest - 1) {
            found.push_back(i * 64 + lowest_bit(rest));
        }
    }
    return found;
}

std::string Bits::binary(unsigned width) const {
    std::string text;
    for (unsigned bit = 0; bit < width; ++bit) text += test(bit) ? '1' : '0';
    return text;
}

std::string Bits::hex(unsigned width) const {
    constexpr std::string_view digits = "0123456789abcdef";
    std::string text = "0x";
    for (unsigned digit = std::max(1U, (width + 3) / 4); digit-- > 0;) {
        text += digits[field(digit * 4, 4)];
    }
    return text;
}

std::size_t Bits::Hash::operator()(const Bits& bits) const {
    const std::string_view bytes(reinterpret_cast<const char*>(bits.limbs_.data()),
                                 sizeof bits.limbs_);
    return std::hash<std::string_view>{}(bytes);
}

XorMap::XorMap(const std::vector<std::uint64_t>& columns)
    : tables_(divide_rounding_up(columns.size(), 8)) {
    for (std::size_t byte = 0; byte < tables_.size(); ++byte) {
        Table& table = tables_[byte];
        for (unsigned value = 1; value < table.size(); ++value) {
            const std::size_t column = byte * 8 + lowest_bit(value);
            const std::uint64_t added = column < columns.size() ? columns[column] : 0;
            table[value] = table[value & (value - 1)] ^ added;
        }
    }
}

}  // namespace mbusim
