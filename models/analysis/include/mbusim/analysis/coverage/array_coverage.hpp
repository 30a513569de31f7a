#pragma once

#include <vector>

#include <mbusim/analysis/coverage/counts.hpp>
#include <mbusim/codes/word_format.hpp>
#include <mbusim/faults/strike_model.hpp>

namespace mbusim {

/// Strikes on an array are always sampled: this many, unless the options say otherwise.
constexpr std::uint64_t default_array_samples = 100'000;

/// What one strike does to an array that holds no other fault. A pattern is a strike, and its
/// outcome is the worst among the codewords that it hits: silent, then uncorrectable. Data cells
/// that the word leaves spare are no data. For one seed, every code meets the same shapes.
/// Throws InputError if the code is seen to contradict its own description.
Coverage array_coverage(const WordFormat& format, const Geometry& geometry,
                        const StrikeModel& strikes, const CoverageOptions& options = {});

/// The same for each size of strike on its own, smallest first, with the full samples for each.
std::vector<Coverage> array_coverage_by_size(const WordFormat& format, const Geometry& geometry,
                                             const StrikeModel& strikes,
                                             const CoverageOptions& options = {});

/// The sizes that the strikes have, smallest first.
std::vector<unsigned> strike_sizes(const StrikeModel& strikes);

/// Those of the strikes that have this size, as shapes only: their rate means nothing.
/// Throws InputError if there are none.
StrikeModel strikes_of_size(const StrikeModel& strikes, unsigned cells);

}  // namespace mbusim
