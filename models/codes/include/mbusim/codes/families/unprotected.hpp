#pragma once

#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim {

/// `none-k-k`: the data cells alone, as the baseline for every comparison.
std::shared_ptr<SyndromeCode> make_unprotected(unsigned data_bits);

}  // namespace mbusim
