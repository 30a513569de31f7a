#pragma once

#include <mbusim/codes/code.hpp>

namespace mbusim {

// Spot checks of what a code promises. Results that rest on a false promise would be wrong with no
// sign of it, so each user of a promise checks it first. Both throw InputError.

/// Data lies unchanged in its cells, within the grid, and reads back clean. The memory relies on
/// that, since it decodes no untouched word.
void check_round_trip(const Code& code);

/// The same, and what coverage and lifetime rely on: `depends_on_data`, `corrects_any`, and that a
/// batch decodes as its words do.
void check_description(const Code& code);

}  // namespace mbusim
