#pragma once

namespace mbusim {

/// The number that stored results carry. It changes only when a field changes its meaning.
constexpr int result_format = 1;

/// The release, as "0.1.0".
const char* version();

}  // namespace mbusim
