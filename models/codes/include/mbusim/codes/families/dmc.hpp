#pragma once

#include <mbusim/codes/families/common/two_row_code.hpp>

namespace mbusim {

/// `dmc-68-32`: the decimal matrix code, as two rows of four 4-bit symbols.
std::shared_ptr<TwoRowCode> make_dmc();

}  // namespace mbusim
