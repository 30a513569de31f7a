#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <optional>

#include <mbusim/sweep/collect.hpp>
#include <mbusim/sweep/pareto.hpp>
#include <mbusim/testbench/results.hpp>

#include "execute/pieces.hpp"

namespace mbusim::sweep {

/// A point's stored pieces. Moving on to the next point keeps those that the two share.
class StoredPoint {
public:
    enum class Status { ok, failed, missing };

    /// Both must outlive it.
    StoredPoint(const Manifest& manifest, const Folder& folder)
        : manifest_(manifest), folder_(folder) {}

    /// What a sweep works out from several pieces.
    static const testbench::ResultTable<StoredPoint>& own_results() {
        static const auto declared = [] {
            testbench::ResultTable<StoredPoint> table;
            table.add(
                "slowdown", "",
                "`cycles` divided by `baseline_cycles`, as if refused writes took their full time",
                [](const StoredPoint& of) { return of.has_run() ? Json(of.slowdown()) : Json(); });
            table.add(
                "baseline_cycles", "cycles",
                "of the same workload, banks and write buffer with no ECC, scrubbing or strikes",
                [](const StoredPoint& of) {
                    return of.has_run() ? of.piece(PieceKind::baseline).at("cycles") : Json();
                });
            table.add("cells_per_bit", "cells", "stored for each data bit",
                      &StoredPoint::cells_per_bit);
            return table;
        }();
        return declared;
    }

    void load(std::size_t point) {
        point_ = point;
        status_ = Status::ok;
        reason_.clear();
        for (const PieceKind kind : manifest_.kinds()) {
            if (load_piece(kind)) continue;
            if (status_ == Status::failed) return;
            status_ = Status::missing;
            reason_ = "it has no result yet; run the sweep again";
        }
        if (status_ != Status::ok) return;
        // A folder may be older than charged runs, and must still open.
        is_charged_ =
            needs_charged_run(piece(PieceKind::run)) && load_piece(PieceKind::charged_run);
        if (status_ == Status::ok) own_ = own_results().json_of(*this);
    }

    std::size_t number() const { return point_; }
    Status status() const { return status_; }
    /// Why the status is not ok.
    const std::string& reason() const { return reason_; }

    bool has_run() const { return manifest_.halves != Halves::lifetime; }
    bool has_lifetime() const { return manifest_.halves != Halves::run; }

    // These need the status ok. A piece that the sweep leaves out is null.
    const Json& piece(PieceKind kind) const { return slots_[static_cast<std::size_t>(kind)].json; }
    /// The document that holds a Column's result.
    const Json& source(std::optional<PieceKind> kind) const { return kind ? piece(*kind) : own_; }

    double slowdown() const {
        const double baseline = piece(PieceKind::baseline).at("cycles");
        const double cycles =
            piece(is_charged_ ? PieceKind::charged_run : PieceKind::run).at("cycles");
        return baseline == 0 ? 1 : cycles / baseline;
    }

    /// Whether its FIT is for a scrub period that the workload does not let the scrubber keep.
    bool starves_unnoticed() const {
        return has_lifetime() && piece(PieceKind::run).at("design").contains("scrubber_starved") &&
               !piece(PieceKind::lifetime).contains("load");
    }

    std::vector<std::string> warnings() const {
        std::vector<std::string> all;
        const Json& run = piece(PieceKind::run);
        if (has_lifetime()) testbench::add_once(all, piece(PieceKind::lifetime).at("warnings"));
        testbench::add_once(all, run.at("warnings"));
        if (!has_run()) return all;
        const double requests = run.at("reads").get<double>() + run.at("writes").get<double>();
        if (!is_charged_ && run.at("failed_writes").get<double>() > negligible_lead * requests) {
            all.emplace_back(
                "refused writes took less time than others, which lowers this slowdown; "
                "run the sweep again");
        }
        return all;
    }

    /// Whether a warning is only about the simulated run, on which FIT does not depend. An earlier
    /// release's run does not tell those from the warnings about its inputs, so none is.
    bool is_of_run_alone(const std::string& warning) const {
        const Json& run = piece(PieceKind::run);
        const auto lacks = [&](const Json& list) {
            return std::find(list.begin(), list.end(), warning) == list.end();
        };
        return has_lifetime() && run.contains("input_warnings") &&
               lacks(run.at("input_warnings")) && lacks(piece(PieceKind::lifetime).at("warnings"));
    }

    std::optional<Evidence> evidence() const {
        const Json& lifetime = piece(PieceKind::lifetime);
        const auto limit = figure_of(lifetime, "evidence_fit");
        if (!limit) return std::nullopt;
        Evidence evidence;
        evidence.fit = *limit;
        evidence.silent_fit = figure_of(lifetime, "evidence.silent_fit").value_or(*limit);
        evidence.share_of_strikes = figure_of(lifetime, "evidence.share_of_strikes").value_or(0);
        evidence.by_model = testbench::stored_field(lifetime, "evidence.by_model") != false;
        return evidence;
    }

    Design design() const {
        const Json& run = piece(PieceKind::run);
        const Json& code = run.at("code");
        Design design{point_,
                      {},
                      has_run() ? slowdown() : 1,
                      run.at("cost").at("cells"),
                      run.at("design").at("interleave"),
                      has_run() && (has_estimated_delay(code.at("encoder")) ||
                                    has_estimated_delay(code.at("decoder"))),
                      figure_of(run, "cost.area_mm2"),
                      figure_of(run, "cost.power_mw.total")};
        if (!has_lifetime()) return design;
        const Json& lifetime = piece(PieceKind::lifetime);
        design.fit = estimate_of(lifetime, "fit.total", "fit_interval.total");
        design.silent_fit = estimate_of(lifetime, "fit.silent", "fit_interval.silent");
        design.scrub_period_seconds = figure_of(lifetime, "scrub_period_seconds");
        if (const Json meets = testbench::stored_field(lifetime, "meets_budget");
            !meets.is_null()) {
            design.meets_budget = meets.get<bool>();
        }
        if (const Json proven = testbench::stored_field(lifetime, "evidence.proves_budget");
            !proven.is_null()) {
            design.proven = proven.get<bool>();
        }
        design.budget_fit = figure_of(lifetime, "budget_fit.total");
        design.evidence = evidence();
        design.silent_budget_fit = figure_of(lifetime, "budget_fit.silent");
        if (lifetime.contains("load"))
            design.idle_fit = estimate_of(lifetime, "idle_fit", "idle_fit_interval");
        return design;
    }

private:
    struct Slot {  // NOLINT(bugprone-exception-escape): a null Json throws nothing
        std::optional<Fingerprint> key;
        Json json;
    };

    /// JSON has null for a rate that is infinite.
    static double rate_of(const Json& number) {
        return number.is_null() ? std::numeric_limits<double>::infinity() : number.get<double>();
    }

    static Estimate estimate_of(const Json& lifetime, const char* name, const char* interval) {
        const Json limits = testbench::stored_field(lifetime, interval);
        return {rate_of(testbench::stored_field(lifetime, name)), rate_of(limits.at(0)),
                rate_of(limits.at(1))};
    }

    static std::optional<double> figure_of(const Json& run, const std::string& name) {
        const Json figure = testbench::stored_field(run, name);
        return figure.is_null() ? std::nullopt : std::optional(figure.get<double>());
    }

    /// That plain wires take no time is no estimate.
    static bool has_estimated_delay(const Json& circuit) {
        if (circuit.at("delay_ns") == 0) return false;
        return circuit.at("basis") == "estimated" || circuit.at("basis") == "synthesised";
    }

    double cells_per_bit() const {
        const Json& run = piece(PieceKind::run);
        return run.at("cost").at("cells").get<double>() /
               (8 * run.at("design").at("size_bytes").get<double>());
    }

    /// Whether the folder has it. A recorded failure becomes the point's.
    bool load_piece(PieceKind kind) {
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

    const Manifest& manifest_;
    const Folder& folder_;
    std::size_t point_ = 0;
    Status status_ = Status::missing;
    std::string reason_;
    std::array<Slot, piece_kinds.size() + 1> slots_;  ///< the last for a charged run
    bool is_charged_ = false;
    Json own_;
};

/// A result that results.csv and the report have for each finished point.
struct Column : testbench::Result {
    Json of(const StoredPoint& point) const { return in(point.source(piece)); }

    std::optional<PieceKind> piece;  ///< nothing for what the sweep works out from several
};

/// The sweep's own results, then those of the lifetime estimate and of the run.
inline std::vector<Column> result_columns() {
    std::vector<Column> columns;
    const auto add = [&](const std::vector<testbench::Result>& results,
                         std::optional<PieceKind> piece) {
        for (const testbench::Result& result : results) {
            if (!result.has_column) continue;
            const auto before = std::find_if(columns.begin(), columns.end(), [&](const auto& one) {
                return one.name == result.previous_column;
            });
            columns.insert(before == columns.end() ? before : before + 1, Column{result, piece});
        }
    };
    add(StoredPoint::own_results().results(), std::nullopt);
    add(testbench::lifetime_results().results(), PieceKind::lifetime);
    add(testbench::run_results().results(), PieceKind::run);
    return columns;
}

}  // namespace mbusim::sweep
