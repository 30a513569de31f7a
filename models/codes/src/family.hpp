#pragma once

#include <mbusim/codes/code.hpp>
#include <mbusim/codes/decode_batch.hpp>

/// What the sources of the code families share.
namespace mbusim {

class SyndromeCode;

namespace verilog {
/// Whether this is a DEC-TED code of the catalogue's kind, whose table would take several times the
/// gates of the algebra that gives the same answers.
bool is_dected(const SyndromeCode& code);
}  // namespace verilog

/// The description, with the promise that every pattern of up to so many flips is corrected.
inline Code::Description correcting_any(unsigned flips, Code::Description description) {
    description.corrects_any = flips;
    return description;
}

/// Code::decode_batch() for up to 128 cells and 64 data bits. In a caller marked `flatten`, the
/// decoder's own decode() is compiled into the loop, where the unused limbs of a Bits cost nothing.
///
/// It must never be a call of its own. g++ 12 addresses the loop's stores from a null base, then
/// takes the function to have no effect, and removes calls to it.
template <class Decoder>
[[gnu::always_inline]] inline void decode_inline(const Decoder& code, DecodeBatch& batch) {
    const unsigned size = batch.size;
    for (unsigned word = 0; word < size; ++word) {
        Bits cells(batch.cells[0][word]);
        cells.limb(1) = batch.cells[1][word];
        const Decoded decoded = code.decode(cells);
        batch.data[0][word] = decoded.data.limb(0);
        batch.status[word] = decoded.status;
        batch.two_passes[word] = decoded.passes > 1;
    }
}

}  // namespace mbusim
