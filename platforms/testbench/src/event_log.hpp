#pragma once

#include <array>
#include <ostream>

#include <mbusim/memory/cell_names.hpp>
#include <mbusim/memory/events.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/text/csv_writer.hpp>

namespace mbusim::testbench {

/// The CSV of `run --events`: a row for each strike and each word that was not clean.
class EventLog {
public:
    /// `out` and `plan` must outlive the log.
    EventLog(std::ostream& out, const MemoryPlan& plan, Tick clock_period)
        : csv_(out), plan_(plan), clock_period_(clock_period) {
        csv_.row({"cycle", "event", "address", "cells", "outcome", "second_pass"});
    }

    void add(const StrikeEvent& strike) {
        if (strike.cells.empty()) return;
        start_row(strike.time, strike.chosen ? "chosen_upset" : "strike",
                  word_address_of(strike.cells[0], plan_));
        csv_.text(names_of(strike.cells, plan_)).blank().blank().end_row();
    }

    void add(const AccessEvent& access) {
        constexpr std::array kinds{"read", "partial_write", "scrub"};
        start_row(access.time, kinds.at(static_cast<std::size_t>(access.kind)), access.address);
        csv_.blank().text(access.silent ? "silent" : to_string(access.status));
        csv_.number(access.second_pass ? 1 : 0).end_row();
    }

private:
    void start_row(Tick time, const char* event, std::uint64_t address) {
        csv_.number(divide_rounding_up(time, clock_period_)).text(event).hex(address);
    }

    CsvWriter csv_;
    const MemoryPlan& plan_;
    Tick clock_period_;
};

}  // namespace mbusim::testbench
