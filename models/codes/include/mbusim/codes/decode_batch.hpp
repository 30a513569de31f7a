#pragma once

#include <array>
#include <cstdint>

#include <mbusim/codes/code.hpp>

namespace mbusim {

/// Many stored words, and what Code::decode_batch() makes of them. They lie limb by limb, so that
/// a short code touches only the limbs that it fills, and loops over the words can use vectors.
struct DecodeBatch {
    static constexpr unsigned capacity = 128;
    template <class Value>
    using ForEachWord = std::array<Value, capacity>;
    using Limbs = std::array<ForEachWord<std::uint64_t>, Bits::limb_count>;

    unsigned size = 0;
    Limbs cells{};  ///< by [limb][word]

    Limbs data{};
    ForEachWord<Status> status{};
    ForEachWord<std::uint8_t> two_passes{};  ///< 1 or 0
};

}  // namespace mbusim
