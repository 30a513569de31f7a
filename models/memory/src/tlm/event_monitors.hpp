// A memory's strikes and errors, as SystemC's own messages and waveforms show them.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <systemc>

#include <mbusim/base/input_error.hpp>
#include <mbusim/memory/cell_names.hpp>
#include <mbusim/memory/events.hpp>
#include <mbusim/memory/memory_plan.hpp>

namespace mbusim {

// A message has the event's own time, since an initiator may be ahead of the kernel's.

inline void report_event(const char* memory, const MemoryPlan& plan, const StrikeEvent& strike) {
    const std::string text = concat(memory, ": at ", sc_core::sc_time::from_value(strike.time),
                                    strike.chosen ? ", a chosen upset" : ", a strike", " flipped",
                                    strike.cells.empty() ? "" : " ", names_of(strike.cells, plan));
    SC_REPORT_INFO("mbusim/strike", text.c_str());
}

inline void report_event(const char* memory, const AccessEvent& access) {
    constexpr std::array finders{"a read", "a partial write", "the scrubber"};
    const auto text = [&](const char* finding) {
        return concat(memory, ": at ", sc_core::sc_time::from_value(access.time), ", ",
                      finders.at(static_cast<std::size_t>(access.kind)), finding, " at 0x",
                      std::hex, access.address);
    };
    if (access.silent) {
        SC_REPORT_WARNING("mbusim/silent", text(" got wrong data with no flag").c_str());
    } else if (access.status == Status::uncorrectable) {
        SC_REPORT_WARNING("mbusim/uncorrectable", text(" found an uncorrectable error").c_str());
    } else {
        SC_REPORT_INFO("mbusim/corrected", text(" corrected an error").c_str());
    }
}

/// What a waveform shows. Events are counted, not pulsed, so that each is an edge at any zoom.
class EventSignals {
public:
    void add_to(sc_core::sc_trace_file* file, const std::string& name) const {
        sc_core::sc_trace(file, strikes_, name + ".strikes");
        sc_core::sc_trace(file, flipped_cells_, name + ".flipped_cells");
        sc_core::sc_trace(file, strike_address_, name + ".strike_address");
        sc_core::sc_trace(file, corrected_, name + ".corrected");
        sc_core::sc_trace(file, uncorrectable_, name + ".uncorrectable");
        sc_core::sc_trace(file, silent_, name + ".silent");
        sc_core::sc_trace(file, error_address_, name + ".error_address");
    }

    void show(const StrikeEvent& strike, const MemoryPlan& plan) {
        ++strikes_;
        flipped_cells_ += strike.cells.size();
        if (!strike.cells.empty()) strike_address_ = word_address_of(strike.cells.front(), plan);
    }

    void show(const AccessEvent& access) {
        ++(access.silent                            ? silent_
           : access.status == Status::uncorrectable ? uncorrectable_
                                                    : corrected_);
        error_address_ = access.address;
    }

private:
    sc_dt::uint64 strikes_ = 0;
    sc_dt::uint64 flipped_cells_ = 0;
    sc_dt::uint64 strike_address_ = 0;
    sc_dt::uint64 corrected_ = 0;
    sc_dt::uint64 uncorrectable_ = 0;
    sc_dt::uint64 silent_ = 0;
    sc_dt::uint64 error_address_ = 0;
};

}  // namespace mbusim
