#include "warnings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace mbusim::testbench {
namespace {

std::string lone_strike_warning(const LifetimeResult& result) {
    std::string warning = result.estimate.lone_strikes == LoneStrikes::harmless
                              ? "no configured shape can defeat this design alone"
                              : "no configured shape was seen to defeat this design alone";
    warning += ", so the result rests on there being no larger strikes";
    if (const auto& smallest = result.smallest_defeating_shape) {
        warning += fmt::format("; the smallest cluster {} has {} cells: {}",
                               smallest->proven_smallest ? "that would" : "found that would",
                               smallest->shape.size(), fmt::join(picture_of(smallest->shape), "/"));
    } else {
        warning +=
            fmt::format("; no cluster of up to {} cells was found that would", largest_shape);
    }
    return warning;
}

}  // namespace

std::vector<std::string> lifetime_warnings(const LifetimeResult& result, const MemoryConfig& memory,
                                           const LifetimeOptions& options) {
    std::vector<std::string> warnings;
    const LifetimeEstimate& estimate = result.estimate;
    if (estimate.fit.total.high == 0) {
        warnings.emplace_back("the strike rate is zero, so nothing can fail; set faults.rate");
    } else if (estimate.lone_strikes != LoneStrikes::defeat) {
        warnings.push_back(lone_strike_warning(result));
    }
    if (estimate.saturated) {
        warnings.emplace_back(
            "at times a codeword is more likely to fail than not between two readings, so FIT "
            "means little; give the true rate in faults.rate, and speed up runs with "
            "faults.acceleration");
    } else if (estimate.crowded && estimate.fit.pile_up.value > 0) {
        warnings.push_back(fmt::format(
            "with so few rows and so many strikes on each codeword, the method is approximate; "
            "the intervals allow {:g}% of piling up for that",
            100 * crowding_allowance));
    }
    if (!estimate.converged) {
        warnings.push_back(fmt::format("total FIT is not known to within {:g}%; go by its interval",
                                       100 * options.effort.precision));
    }
    if (!memory.upsets.empty()) {
        warnings.emplace_back("upsets from faults.script and faults.beam_log are left out");
    }
    if (memory.initial != InitialContents::random || !memory.image.empty()) {
        warnings.emplace_back("every word is taken to hold random data, whatever it starts with");
    }
    if (result.upper_bound) {
        warnings.emplace_back("this decoder is a bound on what the cells allow, with no circuit");
    }
    return warnings;
}

}  // namespace mbusim::testbench
