#include <mbusim/memory/fault_injector.hpp>

#include <mbusim/base/input_error.hpp>

#include "core/upset_queue.hpp"
#include "tlm/ticks.hpp"

namespace mbusim {

struct FaultInjector::Source {
    explicit Source(const MemoryConfig& config)
        : plan(config), upsets(config, plan, ticks_of_period(plan.clock_period_ps)) {}

    MemoryPlan plan;
    UpsetQueue upsets;
    std::vector<StrikeCallback> callbacks;
};

FaultInjector::FaultInjector(const sc_core::sc_module_name& name, const MemoryConfig& config,
                             Sram& target)
    : sc_module(name), source_(std::make_unique<Source>(config)) {
    target.before_access([this, &target](const sc_core::sc_time& time) {
        while (source_->upsets.next_time() <= std::min<Tick>(time.value(), never - 1)) {
            const StrikeEvent strike = source_->upsets.pop();
            for (const CellAddress& cell : strike.cells) target.flip(cell);
            for (const StrikeCallback& callback : source_->callbacks) callback(strike);
        }
    });
}

FaultInjector::~FaultInjector() = default;

void FaultInjector::on_strike(StrikeCallback callback) {
    if (!callback) throw InputError(name(), "the callback is empty", "give a function");
    source_->callbacks.push_back(std::move(callback));
}

}  // namespace mbusim
