#pragma once

#include <mbusim/codes/families/common/two_row_code.hpp>

namespace mbusim {

/// The optimal parity codes OPC-1 to OPC-4, for 64 data bits. They differ only in H.
std::shared_ptr<TwoRowCode> make_opc(unsigned number);

}  // namespace mbusim
