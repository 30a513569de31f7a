#include "specimen.hpp"

namespace mbusim::coverage {
namespace {

unsigned limbs_for(unsigned bits) {
    return static_cast<unsigned>(divide_rounding_up(bits, 64));
}

}  // namespace

Specimen::Specimen(const Code& code, unsigned live_bits)
    : code_(code),
      depends_on_data_(code.description().depends_on_data),
      data_limbs_(limbs_for(live_bits)),
      cell_limbs_(limbs_for(code.n())),
      codeword_(code.encode(Bits{})),
      cells_(codeword_) {
    for (unsigned limb = 0; limb < data_limbs_; ++limb) {
        live_.limb(limb) = low_mask(live_bits - 64 * limb);
    }
}

void Specimen::change_data(Random& random) {
    for (unsigned limb = 0; limb < data_limbs_; ++limb) {
        data_.limb(limb) = random() & live_.limb(limb);
    }
    const Bits next = code_.encode(data_);
    for (unsigned limb = 0; limb < cell_limbs_; ++limb) {
        cells_.limb(limb) ^= codeword_.limb(limb) ^ next.limb(limb);
        codeword_.limb(limb) = next.limb(limb);
    }
}

}  // namespace mbusim::coverage
