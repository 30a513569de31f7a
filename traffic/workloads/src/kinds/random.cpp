#include "synthetic.hpp"

namespace mbusim {

std::unique_ptr<Workload> make_random_workload(const WorkloadPlan& plan) {
    return make_mixed_workload(
        plan, [slots = plan.slots(), size = plan.access_bytes](std::uint64_t, Random& random) {
            return random.below(slots) * size;
        });
}

}  // namespace mbusim
