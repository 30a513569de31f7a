#pragma once

#include <mbusim/analysis/lifetime.hpp>

namespace mbusim::lifetime {

/// From an estimate's rates and sources. Nothing if no source has events behind it.
std::optional<Evidence> evidence_of(const LifetimeEstimate& estimate, const Mission& mission);

}  // namespace mbusim::lifetime
