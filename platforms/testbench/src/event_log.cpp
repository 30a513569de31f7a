#include "event_log.hpp"

#include <fmt/format.h>

namespace mbusim::testbench {
namespace {

const char* name_of(AccessKind kind) {
    switch (kind) {
        case AccessKind::read: return "read";
        case AccessKind::partial_write: return "partial_write";
        case AccessKind::scrub: break;
    }
    return "scrub";
}

}  // namespace

EventLog::EventLog(std::ostream& out, const MemoryPlan& plan, Tick clock_period)
    : csv_(out), plan_(plan), clock_period_(clock_period) {
    csv_.row({"cycle", "event", "address", "cells", "outcome", "second_pass"});
}

void EventLog::add(const StrikeEvent& strike) {
    if (strike.cells.empty()) return;
    const unsigned slots = plan_.format.codewords_per_word();
    std::string cells;
    for (const CellAddress& cell : strike.cells) {
        cells += fmt::format("{}{:#x}{}:{}", cells.empty() ? "" : " ", address_of(cell),
                             slots == 1 ? "" : fmt::format("/{}", cell.codeword % slots),
                             plan_.code().grid().name_of(cell.cell));
    }
    start_row(strike.time, strike.chosen ? "chosen_upset" : "strike", address_of(strike.cells[0]))
        .text(cells)
        .blank()
        .blank()
        .end_row();
}

void EventLog::add(const AccessEvent& access) {
    start_row(access.time, name_of(access.kind), access.address)
        .blank()
        .text(access.silent ? "silent" : to_string(access.status))
        .number(access.second_pass ? 1 : 0)
        .end_row();
}

CsvWriter& EventLog::start_row(Tick time, const char* event, std::uint64_t address) {
    return csv_.number(divide_rounding_up(time, clock_period_)).text(event).hex(address);
}

std::uint64_t EventLog::address_of(const CellAddress& cell) const {
    return cell.codeword / plan_.format.codewords_per_word() * plan_.format.word_bytes();
}

}  // namespace mbusim::testbench
