#pragma once

#include <optional>
#include <vector>

#include <mbusim/workloads/workload.hpp>

namespace mbusim {

/// What a workload draws afresh each time that it repeats: whether to read, and perhaps where.
struct Randomness {
    /// Places of one access each, which all get as many.
    struct Region {
        std::uint64_t slots = 0;
        double share = 0;  ///< of all accesses
    };

    bool in_addresses = false;  ///< then the regions lie side by side, from address 0
    std::vector<Region> regions;
};

/// Nothing if every pass is the same. Throws InputError.
std::optional<Randomness> randomness_of(const WorkloadConfig& config,
                                        const WorkloadContext& context);

}  // namespace mbusim
