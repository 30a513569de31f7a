#pragma once

#include <ostream>

#include <mbusim/memory/events.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/text/csv_writer.hpp>

namespace mbusim::testbench {

/// The CSV of `run --events`: a row for each strike and each word that was not clean.
class EventLog {
public:
    /// `out` and `plan` must outlive the log.
    EventLog(std::ostream& out, const MemoryPlan& plan, Tick clock_period);

    void add(const StrikeEvent& strike);
    void add(const AccessEvent& access);

private:
    CsvWriter& start_row(Tick time, const char* event, std::uint64_t address);
    std::uint64_t address_of(const CellAddress& cell) const;

    CsvWriter csv_;
    const MemoryPlan& plan_;
    Tick clock_period_;
};

}  // namespace mbusim::testbench
