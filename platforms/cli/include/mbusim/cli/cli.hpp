#pragma once

#include <mbusim/codes/catalogue.hpp>
#include <mbusim/config/settings.hpp>

namespace mbusim {

/// The whole mbusim command, for the codes of `catalogue`. Returns the exit status: 0 when done,
/// 2 for bad input or usage, 1 for any other failure. It may simulate, so call it once a process.
int cli(int argc, const char* const* argv, const Catalogue& catalogue = Catalogue::standard());

/// The same, with controller policies for `controller.policy` to choose from. Every run has a
/// process of its own, so it finds the policy as it was passed here.
int cli(int argc, const char* const* argv, const Catalogue& catalogue, const Policies& policies);

}  // namespace mbusim
