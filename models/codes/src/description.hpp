#pragma once

#include <mbusim/codes/code.hpp>

namespace mbusim {

/// The description, with the promise that every pattern of up to so many flips is corrected.
inline Code::Description correcting_any(unsigned flips, Code::Description description) {
    description.corrects_any = flips;
    return description;
}

}  // namespace mbusim
