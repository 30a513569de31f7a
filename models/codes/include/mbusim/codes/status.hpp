#pragma once

#include <algorithm>
#include <cstdint>

namespace mbusim {

/// What a decoder says of a codeword, from best to worst. It can be wrong.
enum class Status : std::uint8_t {
    clean,          ///< every syndrome is zero
    corrected,      ///< it saw an error and believes its data
    uncorrectable,  ///< it saw an error and does not
};

constexpr const char* to_string(Status status) {
    switch (status) {
        case Status::clean: return "clean";
        case Status::corrected: return "corrected";
        case Status::uncorrectable: break;
    }
    return "uncorrectable";
}

/// What really came of a read or a strike, from best to worst, to one who knows what was written.
enum class Outcome : std::uint8_t {
    clean,          ///< right data, and no error seen
    corrected,      ///< right data, after a correction
    uncorrectable,  ///< flagged, whatever the data: a DUE
    silent,         ///< wrong data and no flag: an SDC
};

constexpr bool is_failure(Outcome outcome) {
    return outcome >= Outcome::uncorrectable;
}

// A read and a strike can each span several codewords, and they differ when one of those is flagged
// and another is silently wrong. A read has one response, so the flag warns of all its bytes, and
// it is uncorrectable. A strike's codewords may be read apart, so no flag covers another codeword,
// and it is silent.

/// `worst` is the worst status among the codewords read, and `wrong` says whether any byte is.
constexpr Outcome outcome_of_read(Status worst, bool wrong) {
    if (worst == Status::uncorrectable) return Outcome::uncorrectable;
    if (wrong) return Outcome::silent;
    return worst == Status::corrected ? Outcome::corrected : Outcome::clean;
}

/// Takes in one more of the codewords that a strike hit, each read on its own.
constexpr Outcome outcome_of_strike(Outcome so_far, Outcome codeword) {
    return std::max(so_far, codeword);
}

/// Reads, by outcome.
struct OutcomeCounts {
    std::uint64_t clean = 0;
    std::uint64_t corrected = 0;
    std::uint64_t uncorrectable = 0;
    std::uint64_t silent = 0;

    constexpr std::uint64_t& operator[](Outcome outcome) {
        switch (outcome) {
            case Outcome::clean: return clean;
            case Outcome::corrected: return corrected;
            case Outcome::uncorrectable: return uncorrectable;
            case Outcome::silent: break;
        }
        return silent;
    }

    constexpr OutcomeCounts& operator+=(const OutcomeCounts& other) {
        clean += other.clean;
        corrected += other.corrected;
        uncorrectable += other.uncorrectable;
        silent += other.silent;
        return *this;
    }
};

}  // namespace mbusim
