#pragma once

#include <mbusim/codes/word_format.hpp>
#include <mbusim/faults/geometry.hpp>
#include <mbusim/faults/strike_model.hpp>
#include <mbusim/json/json.hpp>

namespace mbusim::sweep {

/// The commonest strikes as they lie on an array, and the commonest that defeats it, from a sample.
/// docs/sweep.md describes the JSON.
Json strike_pictures(const WordFormat& format, const Geometry& geometry,
                     const StrikeModel& strikes);

}  // namespace mbusim::sweep
