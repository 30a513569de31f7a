#include <mbusim/codes/families/unprotected.hpp>

namespace mbusim {

std::shared_ptr<SyndromeCode> make_unprotected(unsigned data_bits) {
    const Grid grid({numbered("D", 0, data_bits)});
    return std::make_shared<SyndromeCode>(
        Code::Description{code_name("none", grid), "no protection"}, grid, std::vector<Bits>{},
        std::vector<SyndromeCode::Pattern>{});
}

}  // namespace mbusim
