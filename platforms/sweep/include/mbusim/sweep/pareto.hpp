#pragma once

#include <cstdint>
#include <vector>

namespace mbusim::sweep {

/// A lead in FIT, slowdown or power of up to this share makes up for nothing. Otherwise a code that
/// corrects less would reach the front by writing back less, and ever faster scrubbing by a hair of
/// FIT.
constexpr double negligible_lead = 0.001;

/// A point as the Pareto front sees it. Less is better in each cost.
struct Contender {
    std::size_t point = 0;
    std::size_t conditions = 0;  ///< only those that agree in it compete
    double fit = 0;
    double slowdown = 1;
    std::uint64_t cells = 0;
    unsigned interleave = 1;
    double area_mm2 = 0;
    double power_mw = 0;
};

/// The points that no other beats: as good in every cost, and better in one. They come grouped by
/// their conditions, the most reliable first.
std::vector<std::size_t> pareto_front(std::vector<Contender> contenders);

}  // namespace mbusim::sweep
