#pragma once

#include <mbusim/config/experiment.hpp>
#include <mbusim/sweep/manifest.hpp>

#include "input_files.hpp"

namespace mbusim::sweep {

/// For each piece of a point, a fingerprint of the program, the settings and the files that decide
/// it. Throws InputError.
Manifest::Keys piece_keys(const Experiment& experiment, const Fingerprint& program,
                          InputFiles& files);

}  // namespace mbusim::sweep
