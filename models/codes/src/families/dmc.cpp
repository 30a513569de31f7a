#include <mbusim/codes/families/dmc.hpp>

namespace mbusim {

std::shared_ptr<TwoRowCode> make_dmc() {
    TwoRowCode::Definition definition{16};
    // Symbols 0 + 2 and 1 + 3. Each sum locates errors in its own two symbols only.
    definition.sums = {{0, 8, 4}, {4, 12, 4}};
    definition.lanes = {{0x0f0f, 0x01f}, {0xf0f0, 0x3e0}};
    return std::make_shared<TwoRowCode>(
        "dmc", "corrects any flips within 8 adjacent data cells of a row", std::move(definition));
}

}  // namespace mbusim
