#include <algorithm>

#include "synthetic.hpp"

namespace mbusim {
namespace {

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

}  // namespace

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

}  // namespace mbusim
