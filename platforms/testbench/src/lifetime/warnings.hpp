#pragma once

#include <mbusim/testbench/lifetime.hpp>

namespace mbusim::testbench {

/// What a reader must know before relying on the estimate.
std::vector<std::string> lifetime_warnings(const LifetimeResult& result, const MemoryConfig& memory,
                                           const LifetimeOptions& options);

}  // namespace mbusim::testbench
