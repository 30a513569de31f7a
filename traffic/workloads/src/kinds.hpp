#pragma once

#include <string_view>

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

struct WorkloadKind {
    std::string_view name;
    std::unique_ptr<Workload> (*make)(const WorkloadPlan&);
    /// A pass, in accesses to one word, for a kind that runs to an end of its own.
    double (*own_work)(const WorkloadPlan&) = nullptr;
};

/// Throws InputError.
const WorkloadKind& kind_named(const std::string& name);

/// Refuses passes of so many accesses, each to one word, that together they would take hours.
void check_work(double each_pass, std::uint64_t repeat);

std::unique_ptr<Workload> make_trace_workload(const WorkloadPlan& plan);

}  // namespace mbusim
