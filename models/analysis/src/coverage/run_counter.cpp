#include "run_counter.hpp"

#include <utility>

namespace mbusim::coverage {

void RunCounter::count_word_by_word(unsigned first, unsigned end) {
    for (unsigned cell = first; cell < end; ++cell) {
        specimen_.flip(cell);
        specimen_.read(random_).count_in(counts_);
        specimen_.flip(cell);
    }
}

CoverageCounts RunCounter::finish() {
    count_batch();
    return counts_;
}

void RunCounter::count_batch() {
    DecodeBatch& batch = *batch_;
    specimen_.code().decode_batch(batch);
    const unsigned size = std::exchange(batch.size, 0);

    // Plain loops over bytes, which the compiler turns into vector code.
    DecodeBatch::ForEachWord<std::uint8_t> wrong{};
    for (unsigned limb = 0; limb < specimen_.data_limbs(); ++limb) {
        for (unsigned word = 0; word < size; ++word) {
            const std::uint64_t data = batch.data[limb][word];
            wrong[word] |= static_cast<std::uint32_t>(data | data >> 32) != 0 ? 1 : 0;
        }
    }
    static_assert(DecodeBatch::capacity < 256, "the sums must fit a byte");
    std::uint8_t all_wrong = 0;
    std::uint8_t clean = 0;
    std::uint8_t flagged = 0;
    std::uint8_t silent = 0;
    std::uint8_t two_passes = 0;
    for (unsigned word = 0; word < size; ++word) {
        const std::uint8_t flag = batch.status[word] == Status::uncorrectable ? 1 : 0;
        all_wrong += wrong[word];
        clean += static_cast<std::uint8_t>(batch.status[word] == Status::clean);
        flagged += flag;
        silent += static_cast<std::uint8_t>(wrong[word] & ~flag);
        two_passes += batch.two_passes[word];
    }
    counts_ += {size,    size - all_wrong, size - clean, size - flagged - silent,
                flagged, silent,           two_passes};
}

}  // namespace mbusim::coverage
