#pragma once

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/quantity.hpp>

namespace mbusim {

/// Chosen upsets are held in memory, so a file may give only so many.
inline void check_flip_count(std::size_t flips, const LineReader& lines) {
    constexpr std::size_t most_flips = 1'000'000;
    if (flips > most_flips) {
        throw InputError(lines.place(),
                         "the file flips more than " + format_count(most_flips) + " cells",
                         "split it, or describe the radiation with faults.rate and faults.sizes");
    }
}

}  // namespace mbusim
