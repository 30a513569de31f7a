#include "short_codec.hpp"

#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim {

ShortCodec::ShortCodec(const SyndromeCode& code)
    : codeword_(code.k(),
                [&](unsigned bit) {
                    const Bits cells = code.encode(Bits::at({bit}));
                    return Halves{cells.limb(0), cells.limb(1)};
                }),
      data_and_syndrome_(
          code.n(),
          [&](unsigned cell) {
              const Bits cells = Bits::at({cell});
              return Halves{code.grid().data_of(cells).limb(0), code.syndrome(cells).limb(0)};
          }),
      actions_(std::size_t{1} << (code.n() - code.k())) {
    actions_[0].status = Status::clean;
    for (const SyndromeCode::Pattern& pattern : code.correctable()) {
        const Halves read = data_and_syndrome_(Bits::at(pattern));
        actions_[read[1]] = {read[0], Status::corrected};
    }
}

}  // namespace mbusim
