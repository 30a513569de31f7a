#pragma once

#include <cstddef>
#include <cstdint>

#include <mbusim/base/integers.hpp>

namespace mbusim {

/// What a random stream serves. Each use has its own, so that changing the workload, say, leaves
/// the strikes where they were. The numbers decide results, so they never change.
enum class Stream : std::uint64_t {
    initial_data = 1,
    uninitialised_cells = 2,
    strikes = 3,
    workload = 4,
    write_data = 5,
    coverage = 6,
    lifetime = 7,
    search = 8,
    test_vectors = 9,
};

/// The SplitMix64 generator (Steele, Lea and Flood). Starting a stream or jumping within one costs
/// a few instructions, so every word or batch of samples can have its own, whichever thread runs
/// it. Use it with Boost's distributions: the standard ones differ between libraries.
class Random {
public:
    using result_type = std::uint64_t;

    Random(std::uint64_t seed, Stream stream, std::uint64_t index = 0)
        : state_(mix(mix(mix(seed + gamma) + static_cast<std::uint64_t>(stream)) + index)) {}

    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return ~result_type{0}; }

    result_type operator()() { return mix(state_ += gamma); }
    void discard(std::uint64_t count) { state_ += count * gamma; }

    /// Even over [0, bound), up to a bias of bound / 2^64.
    std::uint64_t below(std::uint64_t bound) {
        return static_cast<std::uint64_t>((Uint128{(*this)()} * bound) >> 64);
    }

    /// Even over [0, 1).
    double fraction() { return static_cast<double>((*this)() >> 11) * 0x1p-53; }

    void fill(std::uint8_t* bytes, std::size_t count);

private:
    static constexpr std::uint64_t gamma = 0x9e3779b97f4a7c15;

    static constexpr std::uint64_t mix(std::uint64_t bits) {
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        return bits ^ (bits >> 31);
    }

    std::uint64_t state_;
};

/// What `initial = "random"` puts at an address: a function of the seed and the address alone.
void fill_initial_data(std::uint64_t seed, std::uint64_t address, std::uint8_t* bytes,
                       std::size_t count);

}  // namespace mbusim
