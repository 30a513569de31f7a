#pragma once

#include <vector>

#include "../radiation.hpp"

namespace mbusim::lifetime {

/// The time between two readings of a codeword, and how many such windows the mission has, over
/// all codewords.
struct Window {
    Doses doses;
    double count = 0;
};

/// The windows that the scrubber cuts from a mission of this length.
std::vector<Window> windows_of(const LifetimeProblem& problem, const Radiation& radiation,
                               double mission_seconds);

}  // namespace mbusim::lifetime
