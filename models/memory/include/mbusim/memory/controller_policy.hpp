#pragma once

#include <cstdint>

#include <mbusim/codes/code.hpp>
#include <mbusim/memory/events.hpp>

namespace mbusim {

/// A codeword that the decoder did not find clean. It holds only what hardware could know.
struct EccError {
    Tick time;  ///< of the request or the scrub step, as in the events
    AccessKind kind;
    std::uint64_t address;  ///< of the word
    unsigned codeword;      ///< within the word
    const Code& code;
    const Bits& cells;  ///< as stored
    const Decoded& decoded;
};

/// What the controller does about one such codeword.
struct Handling {
    /// A read fails, as `uncorrectable`. Otherwise it returns the decoder's data, as `corrected`.
    bool flag = false;
    /// The decoder's data is encoded afresh and stored. If it is wrong, it is silent from then on.
    bool write_back = false;
    /// The word is done this much later, as when it is tried again. No other word waits for it.
    unsigned stall_cycles = 0;
};

/// Flags what is uncorrectable, and writes back what was corrected: always for the scrubber, and
/// for requests with `write_back`. Encoding an uncorrectable word afresh would make its error
/// silent.
inline Handling standard_handling(const EccError& error, bool write_back) {
    const bool corrected = error.decoded.status == Status::corrected;
    return {!corrected, corrected && (write_back || error.kind == AccessKind::scrub)};
}

/// What a memory's controller does with a word that is not clean. This class is the standard
/// policy; override what yours does otherwise. It is never asked about a clean word, and like a
/// callback it must neither wait nor use the memory.
class ControllerPolicy {
public:
    virtual ~ControllerPolicy() = default;

    /// Asked once for each error that a read, a partial write or the scrubber meets, in time order.
    /// `standard` is what standard_handling() gives.
    virtual Handling handle(const EccError& /*error*/, Handling standard) { return standard; }

    /// Asked first, if a write covers only part of that codeword. Refusing fails the whole request.
    /// Otherwise the bytes are merged into the decoder's data, right or wrong. With
    /// OnPartialWrite::merge it is not asked.
    virtual bool refuses_write(const EccError& error) {
        return error.decoded.status == Status::uncorrectable;
    }
};

}  // namespace mbusim
