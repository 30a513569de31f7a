#pragma once

#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim {

/// `secded-n-k`: Hsiao's code, with the lightest odd-weight columns and balanced rows.
std::shared_ptr<SyndromeCode> make_hsiao(unsigned data_bits);

}  // namespace mbusim
