#pragma once

#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim {

// One row with syndrome decoding, for 16, 32 or 64 data bits. Any other width is an InputError.

/// `secdaec-n-k`: corrects 1 and 11. Two flips further apart may be miscorrected.
std::shared_ptr<SyndromeCode> make_secdaec(unsigned data_bits);

/// `bec3-n-k`: corrects 1, 11, 101 and 111.
std::shared_ptr<SyndromeCode> make_bec3(unsigned data_bits);

/// `qaec-n-k`: corrects 1, 11, 101, 111 and 1111.
std::shared_ptr<SyndromeCode> make_qaec(unsigned data_bits);

}  // namespace mbusim
