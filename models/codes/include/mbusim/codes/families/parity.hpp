#pragma once

#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim {

/// `parity-n-k`: the data and its even parity. It corrects nothing.
std::shared_ptr<SyndromeCode> make_parity(unsigned data_bits);

}  // namespace mbusim
