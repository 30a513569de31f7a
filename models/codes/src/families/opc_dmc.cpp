#include <mbusim/codes/families/opc.hpp>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/families/common/hamming_row.hpp>
#include <mbusim/codes/families/dmc.hpp>

namespace mbusim {

std::shared_ptr<TwoRowCode> make_opc(unsigned number) {
    constexpr unsigned half_bits = 32;
    TwoRowCode::Definition definition{half_bits};
    const char* guarantee = "corrects any flips within 16 adjacent data cells of a half";
    switch (number) {
        case 1: definition.sums = {{0, 16, 8}, {8, 24, 8}}; break;
        case 2: definition.sums = {{0, 16, 16}}; break;
        case 3:
            definition.parities = positional_checks(half_bits);
            guarantee = "corrects any 1 flip, and any 2 data cells of a half";
            break;
        case 4:
            definition.parities = {Bits(low_mask(half_bits)).positions()};
            guarantee = "corrects any odd number of data cells of a half";
            break;
        default: throw InputError("", concat("there is no OPC-", number), "use 1 to 4");
    }
    definition.lanes.push_back({low_mask(half_bits), low_mask(definition.h_bits())});
    return std::make_shared<TwoRowCode>(concat("opc", number), guarantee, std::move(definition));
}

std::shared_ptr<TwoRowCode> make_dmc() {
    TwoRowCode::Definition definition{16};
    // Symbols 0 + 2 and 1 + 3. Each sum locates errors in its own two symbols only.
    definition.sums = {{0, 8, 4}, {4, 12, 4}};
    definition.lanes = {{0x0f0f, 0x01f}, {0xf0f0, 0x3e0}};
    return std::make_shared<TwoRowCode>(
        "dmc", "corrects any flips within 8 adjacent data cells of a row", std::move(definition));
}

}  // namespace mbusim
