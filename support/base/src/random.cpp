#include <mbusim/base/random.hpp>

#include <algorithm>
#include <array>
#include <cstring>

namespace mbusim {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "mbusim copies integers as bytes");

void Random::fill(std::uint8_t* bytes, std::size_t count) {
    for (; count >= 8; count -= 8, bytes += 8) {
        const std::uint64_t value = (*this)();
        std::memcpy(bytes, &value, 8);
    }
    if (count != 0) {
        const std::uint64_t value = (*this)();
        std::memcpy(bytes, &value, count);
    }
}

void fill_initial_data(std::uint64_t seed, std::uint64_t address, std::uint8_t* bytes,
                       std::size_t count) {
    Random random(seed, Stream::initial_data);
    random.discard(address / 8);
    std::size_t head = 0;
    if (const std::size_t skipped = address % 8; skipped != 0) {
        std::array<std::uint8_t, 8> first{};
        random.fill(first.data(), first.size());
        head = std::min(count, first.size() - skipped);
        std::copy_n(first.data() + skipped, head, bytes);
    }
    random.fill(bytes + head, count - head);
}

}  // namespace mbusim
