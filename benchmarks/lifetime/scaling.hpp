#pragma once

namespace mbusim::bench {

void register_scaling();

}  // namespace mbusim::bench
