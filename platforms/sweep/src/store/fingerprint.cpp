#include <mbusim/sweep/fingerprint.hpp>

#include <fmt/format.h>
#define XXH_INLINE_ALL
#define XXH_NO_INLINE_HINTS 1  // g++ cannot obey them at -Og
#include <xxhash.h>

#include <charconv>
#include <fstream>
#include <vector>

#include <mbusim/base/input_error.hpp>

namespace mbusim::sweep {

Fingerprint Fingerprint::of(std::string_view bytes) {
    const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
    return {hash.high64, hash.low64};
}

Fingerprint Fingerprint::of_file(const std::string& path) {
    XXH3_state_t state{};
    XXH3_128bits_reset(&state);
    std::ifstream file(path, std::ios::binary);
    std::vector<char> block(std::size_t{1} << 16);
    while (file.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0) {
        XXH3_128bits_update(&state, block.data(), file.gcount());
    }
    if (!file.eof()) throw InputError(path, "cannot read it", "check the file");
    const XXH128_hash_t hash = XXH3_128bits_digest(&state);
    return {hash.high64, hash.low64};
}

std::optional<Fingerprint> Fingerprint::from_hex(std::string_view digits) {
    constexpr std::size_t half = 16;
    const auto read = [&](std::size_t start, std::uint64_t& value) {
        const char* end = digits.data() + start + half;
        return std::from_chars(digits.data() + start, end, value, 16).ptr == end;
    };
    Fingerprint read_back;
    if (digits.size() != 2 * half || !read(0, read_back.high) || !read(half, read_back.low)) {
        return std::nullopt;
    }
    return read_back;
}

std::string Fingerprint::hex() const {
    return fmt::format("{:016x}{:016x}", high, low);
}

}  // namespace mbusim::sweep
