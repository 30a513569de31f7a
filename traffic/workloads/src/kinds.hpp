#pragma once

#include <mbusim/workloads/workload.hpp>

namespace mbusim {

constexpr std::uint32_t largest_access_bytes = std::uint32_t{1} << 20;

/// Settings that have passed validate(), with what follows from them.
struct WorkloadPlan {
    WorkloadConfig config;
    WorkloadContext context;
    std::uint32_t access_bytes;

    /// How many accesses fit side by side in the memory.
    std::uint64_t slots() const { return context.memory_bytes / access_bytes; }
};

/// Refuses passes of so many accesses, each to one word, that together they would take hours.
void check_work(double each_pass, std::uint64_t repeat);

/// One pass, in accesses to one word.
double work_of_march(const WorkloadPlan& plan);

std::unique_ptr<Workload> make_random_workload(const WorkloadPlan& plan);
std::unique_ptr<Workload> make_sequential_workload(const WorkloadPlan& plan);
std::unique_ptr<Workload> make_strided_workload(const WorkloadPlan& plan);
std::unique_ptr<Workload> make_hotspot_workload(const WorkloadPlan& plan);
std::unique_ptr<Workload> make_march_workload(const WorkloadPlan& plan);
std::unique_ptr<Workload> make_trace_workload(const WorkloadPlan& plan);

}  // namespace mbusim
