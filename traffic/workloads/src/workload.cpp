#include <mbusim/workloads/workload.hpp>

#include <algorithm>
#include <cmath>

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/quantity.hpp>

#include "kinds.hpp"
#include "traces/trace_format.hpp"

namespace mbusim {
namespace {

void check_range(const char* key, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
        throw InputError(key, concat("it cannot be ", value), concat("use ", least, " to ", most));
    }
}

/// In accesses to one word.
double work_of_pass(const WorkloadPlan& plan) {
    if (const auto own_work = kind_named(plan.config.kind).own_work) return own_work(plan);
    const double word_bytes = std::max(1U, plan.context.word_bytes);
    if (plan.config.accesses == 0) {
        throw InputError("workload.accesses", "it cannot be 0", "use 1 or more");
    }
    return static_cast<double>(plan.config.accesses) * std::ceil(plan.access_bytes / word_bytes);
}

void check_trace(const WorkloadConfig& config) {
    if (config.file.empty()) {
        throw InputError("workload.file", "a trace needs a file",
                         "name one, or \"-\" for standard input");
    }
    try {
        check_readable(config.file);
    } catch (const InputError& error) {
        throw error.within("workload.file");
    }
    if (config.repeat > 1 && is_stream(config.file)) {
        throw InputError("workload.repeat", "a pipe or standard input can be read only once",
                         "save the trace to a file, and name that");
    }
}

WorkloadPlan checked_plan(const WorkloadConfig& config, const WorkloadContext& context) {
    const bool is_trace = kind_named(config.kind).name == "trace";
    if (!config.format.empty()) trace_format_named(config.format);
    check_range("workload.read_fraction", config.read_fraction, 0, 1);
    check_range("workload.hotspot_size", config.hotspot_size, 0, 1);
    check_range("workload.hotspot_share", config.hotspot_share, 0, 1);
    check_range("workload.cycles_per_instruction", config.cycles_per_instruction, 0, 1e6);
    if (context.memory_bytes == 0) {
        throw InputError("memory.size", "the workload has no memory", "use one word or more");
    }

    const std::uint32_t bytes = config.access_bytes.value_or(context.word_bytes);
    // A trace's access may be larger than the memory, because it wraps.
    const std::uint64_t most =
        std::min<std::uint64_t>(largest_access_bytes, is_trace ? ~0U : context.memory_bytes);
    if (bytes == 0 || bytes > most) {
        throw InputError("workload.access_bytes", concat("an access cannot have ", bytes, " bytes"),
                         "use 1 B to " + format_exact_bytes(most));
    }
    if (is_trace) check_trace(config);
    WorkloadPlan plan{config, context, bytes};
    check_work(work_of_pass(plan), config.repeat);
    return plan;
}

}  // namespace

void check_work(double each_pass, std::uint64_t repeat) {
    constexpr double most_accesses = 1e12;
    if (repeat == 0) throw InputError("workload.repeat", "it cannot be 0", "use 1 or more");
    if (const double total = each_pass * static_cast<double>(repeat); total > most_accesses) {
        throw InputError(each_pass > most_accesses ? "workload.accesses" : "workload.repeat",
                         concat("simulating ", total, " accesses to words would take many hours"),
                         concat("lower it, to stay within ", most_accesses));
    }
}

bool has_own_length(const WorkloadConfig& config) {
    return kind_named(config.kind).own_work != nullptr;
}

std::uint32_t access_bytes_of(const WorkloadConfig& config, const WorkloadContext& context) {
    if (config.access_bytes) return *config.access_bytes;
    // Only Dinero's size is not the word's, so most experiments need not open their trace.
    if (context.word_bytes == dinero_access_bytes) return context.word_bytes;
    try {
        if (kind_named(config.kind).name != "trace") return context.word_bytes;
        if (!config.format.empty()) return trace_format_named(config.format).access_bytes(context);
        if (!is_stream(config.file))
            return TraceFile(config.file, "").format().access_bytes(context);
    } catch (const InputError&) {
        return context.word_bytes;  // making the workload will say what is wrong
    }
    return context.word_bytes;
}

double known_work(const WorkloadConfig& config, const WorkloadContext& context) {
    return work_of_pass(checked_plan(config, context)) * static_cast<double>(config.repeat);
}

void validate(const WorkloadConfig& config, const WorkloadContext& context) {
    checked_plan(config, context);
}

std::unique_ptr<Workload> make_workload(const WorkloadConfig& config,
                                        const WorkloadContext& context) {
    return kind_named(config.kind).make(checked_plan(config, context));
}

}  // namespace mbusim
