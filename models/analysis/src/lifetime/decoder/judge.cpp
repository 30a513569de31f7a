#include "judge.hpp"

#include <algorithm>

namespace mbusim::lifetime {

Judge::Judge(const WordFormat& format)
    : format_(format), zero_codeword_(format.code().encode(Bits{})) {}

Fate Judge::read(std::uint64_t codeword, const std::vector<unsigned>& flips) const {
    const Code& code = format_.code();
    if (flips.size() <= code.description().corrects_any) return Fate::intact;

    const unsigned live_bits =
        format_.live_bits(static_cast<unsigned>(codeword % format_.codewords_per_word()));
    Bits data;
    Bits cells = zero_codeword_;
    if (code.description().depends_on_data) {
        Random random(data_seed_, Stream::lifetime, codeword);
        data = Bits::random(live_bits, random);
        cells = code.encode(data);
    }
    for (const unsigned cell : flips) cells.flip(cell);

    const Decoded decoded = code.decode(cells);
    if (decoded.status == Status::uncorrectable) return Fate::flagged;
    for (unsigned limb = 0; 64 * limb < live_bits; ++limb) {
        const std::uint64_t wrong = decoded.data.limb(limb) ^ data.limb(limb);
        if ((wrong & low_mask(live_bits - 64 * limb)) != 0) return Fate::silent;
    }
    return Fate::intact;
}

Fate Judge::read_after(std::vector<CellAddress>& flips) {
    std::sort(flips.begin(), flips.end(), [](const CellAddress& one, const CellAddress& other) {
        return one.codeword < other.codeword;
    });
    broken_.clear();
    Fate worst = Fate::intact;
    for (auto flip = flips.begin(); flip != flips.end();) {
        const std::uint64_t codeword = flip->codeword;
        cells_.clear();
        for (; flip != flips.end() && flip->codeword == codeword; ++flip) {
            cells_.push_back(flip->cell);
        }
        const Fate fate = read(codeword, cells_);
        if (fate != Fate::intact) broken_.push_back(codeword);
        worst = std::max(worst, fate);
    }
    return worst;
}

}  // namespace mbusim::lifetime
