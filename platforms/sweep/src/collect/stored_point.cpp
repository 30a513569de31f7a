#include "stored_point.hpp"

#include <algorithm>
#include <limits>

#include <mbusim/sweep/pareto.hpp>

#include "execute/pieces.hpp"

namespace mbusim::sweep {
namespace {

/// JSON has null for a rate that is infinite.
double rate_of(const Json& number) {
    return number.is_null() ? std::numeric_limits<double>::infinity() : number.get<double>();
}

/// That plain wires take no time is no estimate.
bool has_estimated_delay(const Json& circuit) {
    if (circuit.at("delay_ns") == 0) return false;
    return circuit.at("basis") == "estimated" || circuit.at("basis") == "synthesised";
}

double cells_per_bit(const StoredPoint& point) {
    const Json& run = point.piece(PieceKind::run);
    return run.at("cost").at("cells").get<double>() /
           (8 * run.at("design").at("size_bytes").get<double>());
}

const testbench::ResultTable<StoredPoint>& sweep_results() {
    static const auto declared = [] {
        testbench::ResultTable<StoredPoint> table;
        table.add(
            "slowdown", "",
            "`cycles` divided by `baseline_cycles`, as if refused writes took their full time",
            &StoredPoint::slowdown);
        table.add("baseline_cycles", "cycles",
                  "of the same workload and memory with no ECC, scrubbing or strikes",
                  [](const StoredPoint& of) { return of.piece(PieceKind::baseline).at("cycles"); });
        table.add("cells_per_bit", "cells", "stored for each data bit", cells_per_bit);
        return table;
    }();
    return declared;
}

}  // namespace

std::vector<Column> result_columns() {
    std::vector<Column> columns;
    const auto add = [&](const std::vector<testbench::Result>& results,
                         std::optional<PieceKind> piece) {
        for (const testbench::Result& result : results) {
            if (!result.has_column) continue;
            const auto before = std::find_if(columns.begin(), columns.end(), [&](const auto& one) {
                return one.name == result.column_before;
            });
            columns.insert(before == columns.end() ? before : before + 1, Column{result, piece});
        }
    };
    add(sweep_results().results(), std::nullopt);
    add(testbench::lifetime_results().results(), PieceKind::lifetime);
    add(testbench::run_results().results(), PieceKind::run);
    return columns;
}

void StoredPoint::load(std::size_t point) {
    point_ = point;
    status_ = Status::ok;
    reason_.clear();
    for (const PieceKind kind : piece_kinds) {
        if (load_piece(kind)) continue;
        if (status_ == Status::failed) return;
        status_ = Status::missing;
        reason_ = "it has no result yet; run the sweep again";
    }
    if (status_ != Status::ok) return;
    // A folder may be older than charged runs, and must still open.
    is_charged_ = needs_charged_run(piece(PieceKind::run)) && load_piece(PieceKind::charged_run);
    if (status_ == Status::ok) own_ = sweep_results().json_of(*this);
}

bool StoredPoint::load_piece(PieceKind kind) {
    const Piece wanted = manifest_.piece(point_, kind);
    Slot& slot = slots_[static_cast<std::size_t>(kind)];
    if (slot.key == wanted.key) return true;
    if (const auto json = folder_.result(wanted)) {
        slot = {wanted.key, Json::parse(*json)};
        return true;
    }
    if (const auto reason = folder_.failure(wanted)) {
        status_ = Status::failed;
        reason_ = *reason;
    }
    return false;
}

Estimate StoredPoint::fit(const char* part) const {
    const Json& lifetime = piece(PieceKind::lifetime);
    const Json& interval = lifetime.at("fit_interval").at(part);
    return {rate_of(lifetime.at("fit").at(part)), rate_of(interval.at(0)), rate_of(interval.at(1))};
}

double StoredPoint::slowdown() const {
    const double baseline = piece(PieceKind::baseline).at("cycles");
    const double cycles = piece(is_charged_ ? PieceKind::charged_run : PieceKind::run).at("cycles");
    return baseline == 0 ? 1 : cycles / baseline;
}

std::vector<std::string> StoredPoint::warnings() const {
    std::vector<std::string> all;
    for (const PieceKind kind : {PieceKind::lifetime, PieceKind::run}) {
        for (const Json& sentence : piece(kind).at("warnings")) {
            const std::string warning = sentence;
            // Both have a code's caveats.
            if (std::count(all.begin(), all.end(), warning) == 0) all.push_back(warning);
        }
    }
    const Json& run = piece(PieceKind::run);
    const double requests = run.at("reads").get<double>() + run.at("writes").get<double>();
    if (!is_charged_ && run.at("failed_writes").get<double>() > negligible_lead * requests) {
        all.emplace_back(
            "refused writes took less time than others, which lowers this slowdown; run the sweep "
            "again");
    }
    return all;
}

Design StoredPoint::design() const {
    const Json& run = piece(PieceKind::run);
    const Json& code = run.at("code");
    return {point_,
            fit("total"),
            slowdown(),
            run.at("cost").at("cells"),
            run.at("design").at("interleave"),
            has_estimated_delay(code.at("encoder")) || has_estimated_delay(code.at("decoder"))};
}

}  // namespace mbusim::sweep
