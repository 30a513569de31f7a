#pragma once

#include <memory>
#include <systemc>

#include <mbusim/memory/events.hpp>
#include <mbusim/memory/memory_config.hpp>
#include <mbusim/memory/sram.hpp>

namespace mbusim {

/// Strikes a bare Sram just as a ProtectedMemory of the same configuration is struck. It has no
/// process: each access to the array first applies the strikes that are due.
class FaultInjector : public sc_core::sc_module {
public:
    /// `target` must have been made from the same configuration. Throws InputError.
    FaultInjector(const sc_core::sc_module_name& name, const MemoryConfig& config,
                  SramBase& target);
    ~FaultInjector() override;

    /// Each call adds a callback.
    void on_strike(StrikeCallback callback);

private:
    struct Source;
    std::unique_ptr<Source> source_;
};

}  // namespace mbusim
