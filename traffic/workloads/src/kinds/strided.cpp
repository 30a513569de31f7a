#include "synthetic.hpp"

namespace mbusim {
namespace {

/// Steps round the memory from address 0, and starts there again if an access would cross the end.
std::unique_ptr<Workload> make_stepping_workload(const WorkloadPlan& plan, std::uint64_t stride) {
    const std::uint64_t end = plan.context.memory_bytes;
    return make_mixed_workload(
        plan, [end, step = stride % end, size = plan.access_bytes, address = std::uint64_t{0}](
                  std::uint64_t index, Random&) mutable {
            address += step;
            if (address >= end) address -= end;
            if (index == 0 || address + size > end) address = 0;
            return address;
        });
}

}  // namespace

std::unique_ptr<Workload> make_sequential_workload(const WorkloadPlan& plan) {
    return make_stepping_workload(plan, plan.access_bytes);
}

std::unique_ptr<Workload> make_strided_workload(const WorkloadPlan& plan) {
    return make_stepping_workload(plan, plan.config.stride_bytes);
}

}  // namespace mbusim
