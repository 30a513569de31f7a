#include <mbusim/workloads/workload.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <mbusim/base/integers.hpp>
#include <mbusim/base/parsing.hpp>
#include <mbusim/base/random.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/workloads/randomness.hpp>

#include "traces/trace.hpp"

namespace mbusim {
namespace {

/// Settings that have passed validate(), with what follows from them.
struct WorkloadPlan {
    WorkloadConfig config;
    WorkloadContext context;
    std::uint32_t access_bytes;

    /// How many accesses fit side by side in the memory.
    std::uint64_t slots() const { return context.memory_bytes / access_bytes; }
};

/// `repeat` passes of `length` requests each. `fill(index, request)` gives the operation, address,
/// size and data of a pass's `index`th.
template <class Fill>
class SyntheticWorkload final : public Workload {
public:
    SyntheticWorkload(const WorkloadPlan& plan, std::uint64_t length, Fill fill)
        : fill_(std::move(fill)),
          length_(length),
          passes_(plan.context.endless ? ~std::uint64_t{0} : plan.config.repeat),
          gap_(plan.config.gap_cycles) {}

    bool next(Request& request) override {
        if (pass_ == passes_) return false;
        fill_(index_, request);
        request.gap_cycles = (pass_ | index_) == 0 ? 0 : gap_;
        request.earliest_cycle = request.issue_gap_cycles = 0;
        request.continues = false;
        request.pass = pass_;
        if (++index_ == length_) {
            index_ = 0;
            ++pass_;
        }
        return true;
    }

    std::optional<double> progress() const override {
        const double of_pass = static_cast<double>(index_) / static_cast<double>(length_);
        return (static_cast<double>(pass_) + of_pass) / static_cast<double>(passes_);
    }

private:
    Fill fill_;
    std::uint64_t length_;
    std::uint64_t passes_;
    std::uint64_t gap_;
    std::uint64_t pass_ = 0;
    std::uint64_t index_ = 0;
};

/// `accesses` reads and writes of random data, mixed by `read_fraction`, each at
/// `address(index, random)`.
template <class Address>
std::unique_ptr<Workload> make_mixed_workload(const WorkloadPlan& plan, Address address) {
    const WorkloadContext& context = plan.context;
    auto fill = [address, size = plan.access_bytes, read_fraction = plan.config.read_fraction,
                 choices = Random(context.seed, Stream::workload, context.master),
                 data = Random(context.seed, Stream::write_data, context.master)](
                    std::uint64_t index, Request& request) mutable {
        request.operation = choices.fraction() < read_fraction ? Operation::read : Operation::write;
        request.address = address(index, choices);
        request.size = size;
        if (request.operation == Operation::write) {
            request.data.resize(size);
            data.fill(request.data.data(), size);
        }
    };
    return std::make_unique<SyntheticWorkload<decltype(fill)>>(plan, plan.config.accesses,
                                                               std::move(fill));
}

std::unique_ptr<Workload> make_random_workload(const WorkloadPlan& plan) {
    return make_mixed_workload(
        plan, [slots = plan.slots(), size = plan.access_bytes](std::uint64_t, Random& random) {
            return random.below(slots) * size;
        });
}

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

std::unique_ptr<Workload> make_sequential_workload(const WorkloadPlan& plan) {
    return make_stepping_workload(plan, plan.access_bytes);
}

std::unique_ptr<Workload> make_strided_workload(const WorkloadPlan& plan) {
    return make_stepping_workload(plan, plan.config.stride_bytes);
}

/// The hot slots and the cold ones.
std::vector<Randomness::Region> hotspot_regions(const WorkloadPlan& plan) {
    const std::uint64_t hot = std::max<std::uint64_t>(
        1, std::llround(plan.config.hotspot_size * static_cast<double>(plan.slots())));
    const std::uint64_t cold = plan.slots() - hot;
    const double share = cold == 0 ? 1 : plan.config.hotspot_share;
    return {{hot, share}, {cold, 1 - share}};
}

std::unique_ptr<Workload> make_hotspot_workload(const WorkloadPlan& plan) {
    const std::vector<Randomness::Region> regions = hotspot_regions(plan);
    const std::uint64_t hot = regions.front().slots;
    const std::uint64_t cold = regions.back().slots;
    const double share = regions.front().share;
    const std::uint32_t size = plan.access_bytes;
    return make_mixed_workload(plan, [=](std::uint64_t, Random& random) {
        return (random.fraction() < share ? random.below(hot) : hot + random.below(cold)) * size;
    });
}

/// One sweep over the memory, doing the same at each address.
struct MarchElement {
    bool descends;
    bool reads;
    std::optional<std::uint8_t> writes;

    unsigned operations() const { return (reads ? 1 : 0) + (writes ? 1 : 0); }
};

/// March C- (van de Goor): any(w0); up(r0,w1); up(r1,w0); down(r0,w1); down(r1,w0); any(r0).
constexpr MarchElement march_c_minus[] = {
    {false, false, 0x00}, {false, true, 0xff}, {false, true, 0x00},
    {true, true, 0xff},   {true, true, 0x00},  {false, true, std::nullopt},
};

std::uint64_t operations_on(std::uint64_t slots) {
    std::uint64_t operations = 0;
    for (const MarchElement& element : march_c_minus) operations += slots * element.operations();
    return operations;
}

double work_of_march(const WorkloadPlan& plan) {
    const std::uint32_t piece = std::clamp(plan.context.word_bytes, 1U, plan.access_bytes);
    return static_cast<double>(operations_on(divide_rounding_up(plan.context.memory_bytes, piece)));
}

std::unique_ptr<Workload> make_march_workload(const WorkloadPlan& plan) {
    const std::uint64_t end = plan.context.memory_bytes;
    const std::uint64_t size = plan.access_bytes;
    const std::uint64_t slots = divide_rounding_up(end, size);

    const auto fill = [=](std::uint64_t index, Request& request) {
        const MarchElement* element = march_c_minus;
        for (; index >= slots * element->operations(); ++element) {
            index -= slots * element->operations();
        }
        const bool is_pair = element->operations() == 2;
        const std::uint64_t step = is_pair ? index / 2 : index;
        request.address = (element->descends ? slots - 1 - step : step) * size;
        request.size = static_cast<std::uint32_t>(std::min(size, end - request.address));
        request.operation = Operation::read;
        if (element->writes && (!is_pair || index % 2 == 1)) {
            request.operation = Operation::write;
            request.data.assign(request.size, *element->writes);
        }
    };
    return std::make_unique<SyntheticWorkload<decltype(fill)>>(plan, operations_on(slots), fill);
}

Randomness stepping_randomness(const WorkloadPlan& plan, std::uint64_t stride) {
    const std::uint64_t end = plan.context.memory_bytes;
    return {false, {{std::min(plan.config.accesses, end / std::gcd(stride % end, end)), 1}}};
}

struct WorkloadKind {
    std::string_view name;
    std::unique_ptr<Workload> (*make)(const WorkloadPlan&);
    /// A pass, in accesses to one word, for a kind that runs to an end of its own.
    double (*own_work)(const WorkloadPlan&) = nullptr;
    Randomness (*randomness)(const WorkloadPlan&) = nullptr;
};

constexpr WorkloadKind kind_table[] = {
    {"random", make_random_workload, nullptr,
     [](const WorkloadPlan& plan) {
         return Randomness{true, {{plan.slots(), 1}}};
     }},
    {"sequential", make_sequential_workload, nullptr,
     [](const WorkloadPlan& plan) { return stepping_randomness(plan, plan.access_bytes); }},
    {"strided", make_strided_workload, nullptr,
     [](const WorkloadPlan& plan) { return stepping_randomness(plan, plan.config.stride_bytes); }},
    {"hotspot", make_hotspot_workload, nullptr,
     [](const WorkloadPlan& plan) {
         return Randomness{true, hotspot_regions(plan)};
     }},
    {"march", make_march_workload, work_of_march},
    // Its length is not known before it is read.
    {"trace",
     [](const WorkloadPlan& plan) { return make_trace_workload(plan.config, plan.context); },
     [](const WorkloadPlan&) { return 1.0; }},
};

const WorkloadKind& kind_named(const std::string& name) {
    return kind_table[index_of_name(workload_kinds(), name, "workload", "workload.kind")];
}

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
    at_place("workload.file", [&] { check_readable(config.file); });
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

std::vector<std::string> workload_kinds() {
    return names_of(kind_table);
}

bool has_own_length(const WorkloadConfig& config) {
    return kind_named(config.kind).own_work != nullptr;
}

std::optional<Randomness> randomness_of(const WorkloadConfig& config,
                                        const WorkloadContext& context) {
    const auto describe = kind_named(config.kind).randomness;
    if (describe == nullptr) return std::nullopt;
    const Randomness randomness = describe(checked_plan(config, context));
    const bool mixes = config.read_fraction > 0 && config.read_fraction < 1;
    return randomness.in_addresses || mixes ? std::optional(randomness) : std::nullopt;
}

std::uint32_t access_bytes_of(const WorkloadConfig& config, const WorkloadContext& context) {
    if (config.access_bytes) return *config.access_bytes;
    // Only Dinero's size is not the word's, so most experiments need not open their trace.
    if (context.word_bytes == dinero_access_bytes) return context.word_bytes;
    try {
        if (kind_named(config.kind).name != "trace") return context.word_bytes;
        if (!config.format.empty()) return trace_format_named(config.format).access_bytes(context);
        if (is_stream(config.file)) return context.word_bytes;
        TraceFile file(config.file);
        return recognise_trace(file).format.access_bytes(context);
    } catch (const InputError&) {
        return context.word_bytes;  // making the workload will say what is wrong
    }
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
