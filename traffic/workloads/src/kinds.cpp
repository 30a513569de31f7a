#include "kinds.hpp"

#include <algorithm>
#include <cmath>

#include <mbusim/base/input_error.hpp>
#include <mbusim/base/integers.hpp>
#include <mbusim/base/random.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim {
namespace {

/// `repeat` passes of `length` requests each. `fill(index, request)` gives the operation, address,
/// size and data of a pass's `index`th.
template <class Fill>
class SyntheticWorkload final : public Workload {
public:
    SyntheticWorkload(const WorkloadConfig& config, std::uint64_t length, Fill fill)
        : fill_(std::move(fill)),
          length_(length),
          passes_(config.repeat),
          gap_(config.gap_cycles) {}

    bool next(Request& request) override {
        if (pass_ == passes_) return false;
        fill_(index_, request);
        request.gap_cycles = (pass_ | index_) == 0 ? 0 : gap_;
        request.earliest_cycle = request.issue_gap_cycles = 0;
        request.continues = false;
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
    return std::make_unique<SyntheticWorkload<decltype(fill)>>(plan.config, plan.config.accesses,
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
    return std::make_unique<SyntheticWorkload<decltype(fill)>>(plan.config, operations_on(slots),
                                                               fill);
}

constexpr WorkloadKind kind_table[] = {
    {"random", make_random_workload},
    {"sequential", make_sequential_workload},
    {"strided", make_strided_workload},
    {"hotspot", make_hotspot_workload},
    {"march", make_march_workload, work_of_march},
    // Its length is not known before it is read.
    {"trace", make_trace_workload, [](const WorkloadPlan&) { return 1.0; }},
};

}  // namespace

const WorkloadKind& kind_named(const std::string& name) {
    for (const WorkloadKind& kind : kind_table) {
        if (same_word(kind.name, name)) return kind;
    }
    throw InputError("workload.kind", "unknown workload " + quote(name),
                     suggest(name, workload_kinds()));
}

std::vector<std::string> workload_kinds() {
    std::vector<std::string> names;
    for (const WorkloadKind& kind : kind_table) names.emplace_back(kind.name);
    return names;
}

}  // namespace mbusim
