#include <algorithm>
#include <cmath>

#include "synthetic.hpp"

namespace mbusim {

std::unique_ptr<Workload> make_hotspot_workload(const WorkloadPlan& plan) {
    const std::uint64_t hot = std::max<std::uint64_t>(
        1, std::llround(plan.config.hotspot_size * static_cast<double>(plan.slots())));
    const std::uint64_t cold = plan.slots() - hot;
    const double share = cold == 0 ? 1 : plan.config.hotspot_share;
    const std::uint32_t size = plan.access_bytes;
    return make_mixed_workload(plan, [=](std::uint64_t, Random& random) {
        return (random.fraction() < share ? random.below(hot) : hot + random.below(cold)) * size;
    });
}

}  // namespace mbusim
