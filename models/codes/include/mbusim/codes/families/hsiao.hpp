#pragma once

#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim {

/// The fewest with which any code corrects one flip and flags two.
unsigned secded_check_bits(unsigned data_bits);

/// `secded-n-k`: Hsiao's code, with the lightest odd-weight columns and balanced rows.
std::shared_ptr<SyndromeCode> make_hsiao(unsigned data_bits);

}  // namespace mbusim
