#pragma once

#include <mbusim/analysis/lifetime.hpp>

namespace mbusim::sweep {

/// What must be said with a limit that test events prove, in the terminal and in the report.
inline const char* condition_of(const Evidence& evidence) {
    if (evidence.share_of_strikes < 1) return "if the model and the untested sources are right";
    return evidence.by_model ? "if the model has their shapes right"
                             : "whatever shapes they missed";
}

}  // namespace mbusim::sweep
