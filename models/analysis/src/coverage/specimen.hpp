#pragma once

#include <mbusim/analysis/coverage/counts.hpp>
#include <mbusim/codes/code.hpp>

namespace mbusim::coverage {

/// What came of reading a codeword, or all the codewords that one strike hit.
struct Reading {
    bool data_intact = true;
    bool noticed = false;
    bool flagged = false;
    bool silent = false;
    bool two_passes = false;

    void include(const Reading& other) {
        data_intact &= other.data_intact;
        noticed |= other.noticed;
        flagged |= other.flagged;
        silent |= other.silent;
        two_passes |= other.two_passes;
    }

    void count_in(CoverageCounts& counts) const {
        counts.patterns += 1;
        counts.data_intact += data_intact;
        counts.noticed += noticed;
        counts.corrected += !flagged && !silent;
        counts.uncorrectable += flagged && !silent;
        counts.silent += silent;
        counts.two_passes += two_passes;
    }
};

/// One stored codeword under test. Cells are flipped in place and only the limbs in use are
/// compared, since a whole Bits takes longer to copy than a small code takes to decode.
class Specimen {
public:
    /// Data bits from `live_bits` up are spare: stored as zero, and never read.
    Specimen(const Code& code, unsigned live_bits);

    const Code& code() const { return code_; }
    const Bits& cells() const { return cells_; }
    unsigned cell_limbs() const { return cell_limbs_; }
    unsigned data_limbs() const { return data_limbs_; }

    void flip(unsigned cell) { cells_.flip(cell); }
    bool flipped(unsigned cell) const { return cells_.test(cell) != codeword_.test(cell); }

    void restore() {
        for (unsigned limb = 0; limb < cell_limbs_; ++limb)
            cells_.limb(limb) = codeword_.limb(limb);
    }

    /// Stores a random word under the same flips.
    void change_data(Random& random);

    /// Decodes the cells, over fresh data if the code's results depend on data.
    Reading read(Random& random) {
        if (depends_on_data_) change_data(random);
        const Decoded decoded = code_.decode(cells_);
        std::uint64_t wrong = 0;
        for (unsigned limb = 0; limb < data_limbs_; ++limb) {
            wrong |= (decoded.data.limb(limb) ^ data_.limb(limb)) & live_.limb(limb);
        }
        const bool flagged = decoded.status == Status::uncorrectable;
        return {wrong == 0, decoded.status != Status::clean, flagged, wrong != 0 && !flagged,
                decoded.passes > 1};
    }

private:
    const Code& code_;
    bool depends_on_data_;
    unsigned data_limbs_;
    unsigned cell_limbs_;
    Bits live_;
    Bits data_;
    Bits codeword_;
    Bits cells_;
};

}  // namespace mbusim::coverage
