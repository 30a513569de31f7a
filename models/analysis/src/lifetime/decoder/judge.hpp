#pragma once

#include <cstdint>
#include <vector>

#include <mbusim/codes/word_format.hpp>
#include <mbusim/faults/geometry.hpp>

namespace mbusim::lifetime {

/// What reading a codeword gives, from best to worst.
enum class Fate { intact, flagged, silent };

/// Reads damaged codewords with the real decoder. It has scratch space, so each thread copies it.
class Judge {
public:
    explicit Judge(const WordFormat& format);

    /// Picks other data for the whole array, if the code's results depend on data.
    void refill(Random& random) { data_seed_ = random(); }

    /// A cell that is listed twice is restored.
    Fate read(std::uint64_t codeword, const std::vector<unsigned>& flips) const;

    /// The worst that one strike does alone. Sorts `flips`, and lists what they break in broken().
    Fate read_after(std::vector<CellAddress>& flips);
    const std::vector<std::uint64_t>& broken() const { return broken_; }

private:
    const WordFormat& format_;
    Bits zero_codeword_;
    std::uint64_t data_seed_ = 0;
    std::vector<unsigned> cells_;
    std::vector<std::uint64_t> broken_;
};

}  // namespace mbusim::lifetime
