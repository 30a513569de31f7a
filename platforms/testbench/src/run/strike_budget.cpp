#include "strike_budget.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mbusim/base/input_error.hpp>

namespace mbusim::testbench {
namespace {

constexpr double most_strikes = 1e10;  // about an hour's work
constexpr double modest_run_cycles = 1e6;
constexpr double least_read_ahead = 16;

}  // namespace

void StrikeBudget::add(const Request& request) {
    ++requests_;
    issue_cycle_ = std::max(issue_cycle_ + static_cast<double>(request.gap_cycles),
                            static_cast<double>(request.earliest_cycle));
    check(least_cycles());
}

void StrikeBudget::check_ahead(Workload& workload) {
    // A request costs less than a strike, so reading no more of them than that costs next to
    // nothing.
    const auto worth_reading = [&] {
        return std::min(modest_run_cycles, least_read_ahead + least_cycles() * strikes_per_cycle_);
    };
    Request request;
    while (requests_ < worth_reading()) {
        if (!workload.next(request)) return;
        add(request);
    }
    const double share = workload.progress().value_or(0);
    if (share > 0) check(least_cycles() / share);
}

void StrikeBudget::check_unseen() const {
    check(modest_run_cycles);
}

/// Each request holds the array for a cycle, whatever overlaps with it.
double StrikeBudget::least_cycles() const {
    return std::max(requests_, issue_cycle_);
}

void StrikeBudget::check(double cycles) const {
    if (cycles * strikes_per_cycle_ <= most_strikes) return;
    throw InputError(
        culprit_,
        fmt::format("the run would meet {:.1e} strikes or more ({:.2g} a cycle), which "
                    "would take hours",
                    cycles * strikes_per_cycle_, strikes_per_cycle_),
        fmt::format("lower {}, or shorten the workload", culprit_));
}

}  // namespace mbusim::testbench
