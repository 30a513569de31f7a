#include <mbusim/memory/fault_injector.hpp>

#include <mbusim/base/input_error.hpp>

#include "injector.hpp"
#include "tlm/payload.hpp"

namespace mbusim {

struct FaultInjector::Source {
    Source(const MemoryConfig& config, SramBase& target)
        : plan(config),
          injector(config, plan, ticks_of_period(plan.clock_period_ps), target.cells_for(plan),
                   counters) {}

    MemoryPlan plan;
    MemoryCounters counters;
    Injector injector;
};

FaultInjector::FaultInjector(const sc_core::sc_module_name& name, const MemoryConfig& config,
                             SramBase& target)
    : sc_module(name), source_(std::make_unique<Source>(config, target)) {
    target.before_access([&injector = source_->injector](const sc_core::sc_time& time) {
        while (injector.next_time() <= std::min<Tick>(time.value(), never - 1)) injector.strike();
    });
}

FaultInjector::~FaultInjector() = default;

void FaultInjector::on_strike(StrikeCallback callback) {
    if (!callback) throw InputError(name(), "the callback is empty", "give a function");
    source_->injector.on_strike(std::move(callback));
}

}  // namespace mbusim
