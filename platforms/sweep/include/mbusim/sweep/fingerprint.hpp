#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace mbusim::sweep {

/// A 128-bit XXH3 hash. It tells accidental differences, and is no defence against forgery.
struct Fingerprint {
    static Fingerprint of(std::string_view bytes);
    /// Throws InputError if the file cannot be read.
    static Fingerprint of_file(const std::string& path);
    /// Reads what hex() wrote.
    static std::optional<Fingerprint> from_hex(std::string_view digits);

    std::string hex() const;

    friend bool operator==(const Fingerprint& left, const Fingerprint& right) {
        return left.high == right.high && left.low == right.low;
    }
    friend bool operator!=(const Fingerprint& left, const Fingerprint& right) {
        return !(left == right);
    }
    friend bool operator<(const Fingerprint& left, const Fingerprint& right) {
        return std::pair(left.high, left.low) < std::pair(right.high, right.low);
    }

    std::uint64_t high = 0;
    std::uint64_t low = 0;
};

}  // namespace mbusim::sweep
