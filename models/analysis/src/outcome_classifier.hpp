#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <mbusim/base/random.hpp>
#include <mbusim/codes/word_format.hpp>
#include <mbusim/faults/geometry.hpp>

namespace mbusim::analysis {

/// What came of reading a codeword, or each of the codewords that one strike hit.
struct Reading {
    Outcome outcome = Outcome::clean;
    bool data_intact = true;
    bool noticed = false;
    bool two_passes = false;

    void include(const Reading& other) {
        outcome = outcome_of_strike(outcome, other.outcome);
        data_intact &= other.data_intact;
        noticed |= other.noticed;
        two_passes |= other.two_passes;
    }
};

/// A struck codeword, and what the decoder makes of it.
struct Damage {
    Bits cells;
    Decoded decoded;
    Bits wrong_data;
};

/// One stored codeword. Cells are flipped in place and only the limbs in use are compared, since a
/// whole Bits takes longer to copy than a small code takes to decode.
class CodewordUnderTest {
public:
    /// Data bits from `live_bits` up are spare: stored as zero, and never read.
    CodewordUnderTest(const Code& code, unsigned live_bits)
        : code_(code),
          depends_on_data_(code.description().depends_on_data),
          data_limbs_(static_cast<unsigned>(divide_rounding_up(live_bits, 64))),
          cell_limbs_(static_cast<unsigned>(divide_rounding_up(code.n(), 64))),
          codeword_(code.encode(Bits{})),
          cells_(codeword_) {
        for (unsigned limb = 0; limb < data_limbs_; ++limb) {
            live_.limb(limb) = low_mask(live_bits - 64 * limb);
        }
    }

    const Code& code() const { return code_; }
    bool depends_on_data() const { return depends_on_data_; }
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
    void change_data(Random& random) {
        for (unsigned limb = 0; limb < data_limbs_; ++limb) {
            data_.limb(limb) = random() & live_.limb(limb);
        }
        const Bits next = code_.encode(data_);
        for (unsigned limb = 0; limb < cell_limbs_; ++limb) {
            cells_.limb(limb) ^= codeword_.limb(limb) ^ next.limb(limb);
            codeword_.limb(limb) = next.limb(limb);
        }
    }

    Reading read() const {
        const Decoded decoded = code_.decode(cells_);
        std::uint64_t wrong = 0;
        for (unsigned limb = 0; limb < data_limbs_; ++limb) {
            wrong |= (decoded.data.limb(limb) ^ data_.limb(limb)) & live_.limb(limb);
        }
        return {outcome_of_read(decoded.status, wrong != 0), wrong == 0,
                decoded.status != Status::clean, decoded.passes > 1};
    }

    Damage damage() const {
        const Decoded decoded = code_.decode(cells_);
        return {cells_, decoded, (decoded.data ^ data_) & live_};
    }

    /// Over fresh data, if the code's results depend on data.
    Reading read(Random& random) {
        if (depends_on_data_) change_data(random);
        return read();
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

/// Says what the real decoder makes of flips anywhere in an array. Each thread needs its own.
class OutcomeClassifier {
public:
    explicit OutcomeClassifier(const WordFormat& format)
        : slots_(format.codewords_per_word()),
          sure_flips_(format.code().description().corrects_any),
          full_(format.code(), format.code().k()),
          last_(format.code(), format.live_bits(slots_ - 1)) {}

    /// All that one strike does alone, with every codeword decoded over fresh data. Sorts `flips`.
    Reading read_strike(std::vector<CellAddress>& flips, Random& random) {
        Reading all;
        for_each_codeword(flips, [&](std::uint64_t codeword) {
            all.include(damage(codeword, cells_).read(random));
        });
        return all;
    }

    /// Picks other data for the whole array, which classify() then keeps to.
    void refill(Random& random) { data_seed_ = random(); }

    /// Takes the code's word for the flips that it always corrects. A cell listed twice is
    /// restored.
    Outcome classify(std::uint64_t codeword, const std::vector<unsigned>& flips) {
        if (is_sure_of(flips.size())) return Outcome::corrected;
        return damage_over_data(codeword, flips).read().outcome;
    }
    bool is_sure_of(std::size_t flips) const { return flips <= sure_flips_; }

    /// Over the same data, in full.
    Damage decode(std::uint64_t codeword, const std::vector<unsigned>& flips) {
        return damage_over_data(codeword, flips).damage();
    }

    /// Likewise for one strike alone. Sorts `flips`, and lists what they break in broken().
    Outcome classify_strike(std::vector<CellAddress>& flips) {
        broken_.clear();
        Outcome all = Outcome::clean;
        for_each_codeword(flips, [&](std::uint64_t codeword) {
            const Outcome outcome = classify(codeword, cells_);
            if (is_failure(outcome)) broken_.push_back(codeword);
            all = outcome_of_strike(all, outcome);
        });
        return all;
    }
    const std::vector<std::uint64_t>& broken() const { return broken_; }

private:
    /// Only a word's last codeword can have spare cells, so two stand for all.
    CodewordUnderTest& damage(std::uint64_t codeword, const std::vector<unsigned>& flips) {
        CodewordUnderTest& damaged = codeword % slots_ == slots_ - 1 ? last_ : full_;
        damaged.restore();
        for (const unsigned cell : flips) damaged.flip(cell);
        return damaged;
    }

    CodewordUnderTest& damage_over_data(std::uint64_t codeword,
                                        const std::vector<unsigned>& flips) {
        CodewordUnderTest& damaged = damage(codeword, flips);
        if (damaged.depends_on_data()) {
            Random data(data_seed_, Stream::lifetime, codeword);
            damaged.change_data(data);
        }
        return damaged;
    }

    /// Visits each codeword that is hit, in order, with its flips in `cells_`.
    template <class Visit>
    void for_each_codeword(std::vector<CellAddress>& flips, Visit visit) {
        std::sort(flips.begin(), flips.end(), [](const CellAddress& one, const CellAddress& other) {
            return one.codeword < other.codeword;
        });
        for (auto flip = flips.begin(); flip != flips.end();) {
            const std::uint64_t codeword = flip->codeword;
            cells_.clear();
            for (; flip != flips.end() && flip->codeword == codeword; ++flip) {
                cells_.push_back(flip->cell);
            }
            visit(codeword);
        }
    }

    unsigned slots_;
    unsigned sure_flips_;
    CodewordUnderTest full_;
    CodewordUnderTest last_;
    std::uint64_t data_seed_ = 0;
    std::vector<unsigned> cells_;
    std::vector<std::uint64_t> broken_;
};

}  // namespace mbusim::analysis
