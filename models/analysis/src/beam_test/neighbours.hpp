// Which cells of a logical log lie side by side, as LELAPE finds them: the XOR of two
// neighbours' numbers has one of a few values, and that of two independent flips has any.
#pragma once

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <vector>

#include <mbusim/analysis/beam_test.hpp>
#include <mbusim/base/integers.hpp>

namespace mbusim::beam_test {

using Flips = std::vector<BeamFlips::Flip>;

/// The end of the run of flips, from `first`, that agree in `key`.
template <class Key>
Flips::const_iterator end_of_run(Flips::const_iterator first, Flips::const_iterator end, Key key) {
    return std::find_if(first, end,
                        [&](const BeamFlips::Flip& flip) { return key(flip) != key(*first); });
}

/// Calls `visit(first, end)` for each batch of sorted flips.
template <class Visit>
void for_each_batch(const Flips& flips, Visit visit) {
    for (auto first = flips.begin(); first != flips.end();) {
        const auto end =
            end_of_run(first, flips.end(), [](const auto& flip) { return flip.batch; });
        visit(first, end);
        first = end;
    }
}

/// The fewest repeats that chance gives to fewer than 0.001 values.
inline std::uint32_t least_repeats(double pairs, double bits) {
    std::uint32_t repeats = 2;
    while (pairs > 0 && bits * boost::math::gamma_p(repeats, pairs / bits) >= 0.001) ++repeats;
    return repeats;
}

/// The XORs of cells of one round that come so often, the commonest first.
inline std::vector<BeamEvents::Neighbour> repeated_xors(const Flips& flips, std::uint64_t bits,
                                                        std::uint32_t repeats) {
    // A part has too many values to count at once, so they go by their high bits.
    const unsigned low_bits = std::min(22U, log2_rounding_up(bits));
    const auto high_of = [&](const BeamFlips::Flip& flip) {
        return static_cast<std::uint64_t>(flip.column) >> low_bits;
    };
    using Block = std::pair<Flips::const_iterator, Flips::const_iterator>;
    std::vector<std::map<std::uint64_t, Block>> rounds;
    for_each_batch(flips, [&](auto first, auto end) {
        if (end - first == 1) return;
        for (auto& blocks = rounds.emplace_back(); first != end;) {
            first = (blocks[high_of(*first)] = {first, end_of_run(first, end, high_of)}).second;
        }
    });

    std::vector<BeamEvents::Neighbour> found;
    std::vector<std::uint32_t> counts(std::size_t{1} << low_bits);
    for (std::uint64_t high = 0; high >> (log2_rounding_up(bits) - low_bits) == 0; ++high) {
        const auto for_each_pair = [&](auto visit) {
            for (const auto& blocks : rounds) {
                for (const auto& [own, block] : blocks) {
                    const auto partner =
                        (own ^ high) >= own ? blocks.find(own ^ high) : blocks.end();
                    if (partner == blocks.end()) continue;
                    for (auto one = block.first; one != block.second; ++one) {
                        for (auto other = high == 0 ? one + 1 : partner->second.first;
                             other != partner->second.second; ++other) {
                            visit((one->column ^ other->column) & (counts.size() - 1));
                        }
                    }
                }
            }
        };
        std::size_t pairs = 0;
        std::vector<std::uint64_t> frequent;
        for_each_pair([&](std::uint64_t low) {
            ++pairs;
            if (++counts[low] == repeats) frequent.push_back(low);
        });
        for (const std::uint64_t low : frequent)
            found.push_back({high << low_bits | low, counts[low]});
        if (pairs > counts.size() / 16) {
            std::fill(counts.begin(), counts.end(), 0);
        } else {
            for_each_pair([&](std::uint64_t low) { counts[low] = 0; });
        }
    }
    std::sort(found.begin(), found.end(), [](const auto& one, const auto& other) {
        return std::tie(other.pairs, one.value) < std::tie(one.pairs, other.value);
    });
    return found;
}

}  // namespace mbusim::beam_test
