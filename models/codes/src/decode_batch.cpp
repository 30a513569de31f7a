#include <mbusim/codes/decode_batch.hpp>

namespace mbusim {

void Code::decode_batch(DecodeBatch& batch) const {
    const std::uint64_t cell_limbs = divide_rounding_up(n(), 64);
    const std::uint64_t data_limbs = divide_rounding_up(k(), 64);
    Bits cells;
    for (unsigned word = 0; word < batch.size; ++word) {
        for (unsigned limb = 0; limb < cell_limbs; ++limb)
            cells.limb(limb) = batch.cells[limb][word];
        const Decoded decoded = decode(cells);
        for (unsigned limb = 0; limb < data_limbs; ++limb) {
            batch.data[limb][word] = decoded.data.limb(limb);
        }
        batch.status[word] = decoded.status;
        batch.two_passes[word] = decoded.passes > 1;
    }
}

}  // namespace mbusim
