#pragma once

#include <mbusim/base/random.hpp>

#include "../kinds.hpp"

namespace mbusim {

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

}  // namespace mbusim
