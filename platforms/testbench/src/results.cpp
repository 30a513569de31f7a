// Every result of `run` and `lifetime` is declared here, once.
#include <mbusim/testbench/results.hpp>

#include <fmt/format.h>

#include <array>
#include <map>
#include <sstream>

#include <mbusim/text/csv_writer.hpp>
#include <mbusim/text/quantity.hpp>

namespace mbusim::testbench {
namespace {

ResultTable<LatencySummary> latency_results() {
    ResultTable<LatencySummary> table;
    table.add("mean", "cycles", "from request to response; 0 if there was no such access",
              &LatencySummary::mean);
    table.add("p50", "cycles", "the median, as a latency that occurred", &LatencySummary::p50);
    table.add("p99", "cycles", "the 99th percentile, as one that occurred", &LatencySummary::p99);
    table.add("max", "cycles", "the longest", &LatencySummary::max);
    return table;
}

/// One master's requests, or all together.
struct Requests {
    const RunResult& run;
    const Tally& tally;
};

/// What the scoreboard saw. Each of several masters has these too.
ResultTable<Requests> request_results() {
    using Of = const Requests&;
    ResultTable<Requests> table;
    table.add("cycles", "cycles", "until the last response", [](Of of) { return of.tally.cycles; });
    table.add("seconds", "seconds", "of simulated time, until the last response",
              [](Of of) { return of.run.seconds(of.tally.cycles); });
    table.add("reads", "requests", "one that the address map splits counts once",
              [](Of of) { return of.tally.reads; });
    table.add("writes", "requests", "counted as reads are", [](Of of) { return of.tally.writes; });
    table.add("bytes", "bytes", "read and written", [](Of of) { return of.tally.bytes; });
    table.add("bytes_per_second", "bytes/s", "the throughput",
              [](Of of) { return of.run.bytes_per_second(of.tally); });
    table.include("read_latency.", latency_results(),
                  [](Of of) { return of.tally.read_latencies.summary(); });
    table.include("write_latency.", latency_results(),
                  [](Of of) { return of.tally.write_latencies.summary(); });

    ResultTable<Tally::Outcomes> outcomes;
    outcomes.add("clean", "reads", "right bytes, and no error seen", &Tally::Outcomes::clean)
        .row("clean reads");
    outcomes.add("corrected", "reads", "right bytes, once corrected", &Tally::Outcomes::corrected)
        .row("corrected reads");
    outcomes.add("uncorrectable", "reads", "flagged (DUE)", &Tally::Outcomes::uncorrectable)
        .row("uncorrectable reads", "flagged");
    outcomes.add("silent", "reads", "a wrong byte with no flag (SDC)", &Tally::Outcomes::silent)
        .row("silent reads", "wrong data, no flag");
    table.include("outcomes.", outcomes, [](Of of) { return of.tally.outcomes; });

    table
        .add("failed_writes", "requests", "refused, as writes of part of an uncorrectable codeword",
             [](Of of) { return of.tally.failed_writes; })
        .row("failed writes");
    table.add("first_failure_seconds", "seconds",
              "when the first failed read or write was answered; null if none was", [](Of of) {
                  const auto cycle = of.tally.first_failure_cycle;
                  return cycle ? Json(of.run.seconds(*cycle)) : Json();
              });
    return table;
}

/// What only the memory counts. mbusim-riscv reports these too.
ResultTable<MemoryCounters> memory_results() {
    using Of = MemoryCounters;
    ResultTable<Of> table;
    table
        .add("failed_words", "words",
             "distinct words that gave an uncorrectable or silent read, or refused a write",
             &Of::failed_words)
        .row("failed words", "the first after {first_failure_seconds}")
        .column_after("failed_writes");
    table.add("strikes", "strikes", "random strikes and chosen upsets", &Of::strikes)
        .row("strikes", "{flipped_cells} cells flipped");
    table.add("piled_up_strikes", "strikes", "on a codeword that still held an earlier one",
              &Of::piled_up_strikes);
    table.add("flipped_cells", "cells", "by all strikes", &Of::flipped_cells);
    table
        .add("second_passes", "words",
             "that set CLC-A's EXTEND, the scrubber's too; CLC-E's second pass is not counted",
             &Of::second_passes)
        .row("second passes");
    table.add("read_modify_writes", "words", "read to write a part", &Of::read_modify_writes)
        .row("read-modify-writes");
    table.add("write_backs", "words", "rewritten after a corrected read", &Of::write_backs)
        .row("write-backs");
    table
        .add("merged_errors", "requests",
             "writes that were merged into an uncorrectable codeword, which makes its error silent",
             &Of::merged_errors)
        .row("merged errors");
    table
        .add("bank_conflicts", "requests", "that waited for another request in their bank",
             &Of::bank_conflicts)
        .row("bank conflicts");

    using Spent = Of::CyclesSpent;
    ResultTable<Spent> spent;
    spent.add("array", "cycles", "of all latencies: what an idle memory with no ECC takes",
              &Spent::array);
    spent.add("codec", "cycles", "what encoding, checking, decoding and retrying add",
              &Spent::codec);
    spent.add("read_modify_write", "cycles", "what the reading and merging of partial writes add",
              &Spent::read_modify_write);
    spent.add("scrubber", "cycles", "of waiting for the scrubber", &Spent::scrubber);
    spent.add("write_back", "cycles", "of waiting for a corrected read's write-back",
              &Spent::write_back);
    spent.add("bank_conflicts", "cycles", "of waiting for other requests", &Spent::bank_conflicts);
    table.include("cycles_spent.", spent, &Of::cycles_spent);

    ResultTable<Of::Scrub> scrub;
    scrub.add("words", "words", "that the scrubber visited", &Of::Scrub::words)
        .row("scrubbed words", "{scrub.corrected} corrected, {scrub.uncorrectable} uncorrectable");
    scrub.add("corrected", "words", "that it corrected", &Of::Scrub::corrected);
    scrub.add("uncorrectable", "words", "that it flagged, on each pass", &Of::Scrub::uncorrectable);
    table.include("scrub.", scrub, &Of::scrub);
    return table;
}

ResultTable<RunCost> cost_results() {
    ResultTable<RunCost> table;
    table.add("cells", "cells", "stored, check cells included", &RunCost::cells);
    table.add("codec_area_um2", "µm²",
              "an encoder and a decoder for each codeword of a word, in each bank, at 65 nm",
              &RunCost::codec_area_um2);
    table.add("codec_energy_pj", "pJ",
              "an estimate, good only for comparing: each circuit's power times its delay, for "
              "each use",
              &RunCost::codec_energy_pj);
    table.add("source", "", "where the circuits' figures come from", &RunCost::source);
    table.add("area_mm2", "mm²", "of the array and the codecs; null without `array.area`",
              [](const RunCost& cost) { return or_null(cost.area_mm2); });

    using Power = RunCost::Power;
    ResultTable<Power> power;
    const auto part = [&](const char* name, const char* meaning, auto value) {
        power.add(name, "mW", meaning,
                  [value](const Power& of) { return or_null(std::invoke(value, of)); });
    };
    part("total", "the mean over the run; null if a part is", &Power::total);
    part("reads", "by requests; null without `array.read_energy`", &Power::reads);
    part("writes", "with all write-backs; null without `array.write_energy`", &Power::writes);
    part("scrubbing", "the scrubber's reads; null without `array.read_energy`", &Power::scrubbing);
    part("leakage", "null without `array.leakage`", &Power::leakage);
    power.add("codec", "mW", "an estimate, from `cost.codec_energy_pj`", &Power::codec);
    table.include("power_mw.", power, &RunCost::power_mw);
    return table;
}

constexpr const char* upper_bound_meaning =
    "whether the decoder is a bound on what the cells allow, with no circuit behind it";
constexpr const char* warnings_meaning = "a list of sentences, as printed on standard error";

ResultTable<RunResult> declare_run_results() {
    const ResultTable<Requests> requests = request_results();
    ResultTable<RunResult> table;
    table.include("", requests, [](const RunResult& run) { return Requests{run, run.total}; });
    table
        .add("utilisation", "", "the share of cycles in which a bank's array was busy, for anyone",
             &RunResult::utilisation)
        .column_after("bytes_per_second");
    table.include("", memory_results(), &RunResult::memory);
    table.add("scrub.achieved_period_seconds", "seconds",
              "the mean period that it kept; null if it is off, or if no step of an idle scrubber "
              "came due",
              [](const RunResult& run) { return or_null(run.achieved_scrub_period_seconds); });
    table.include("cost.", cost_results(), &RunResult::cost);
    table.add("upper_bound", "", upper_bound_meaning, &RunResult::upper_bound);
    const auto masters = [requests](const RunResult& run) {
        Json list;
        for (const Tally& master : run.masters) list.push_back(requests.json_of({run, master}));
        return list;
    };
    table.add("masters", "", "for each, the fields before `utilisation`", masters).json_only();
    table.add("warnings", "", warnings_meaning, &RunResult::warnings).json_only();
    return table;
}

Json figures_of(const Estimate& estimate) {
    return {estimate.value, estimate.low, estimate.high};
}

Json probability_fields(const Estimate& probability) {
    return {{"failure_probability", probability.value},
            {"interval", {probability.low, probability.high}}};
}

Json curve_of(const LifetimeResult& result) {
    Json curve;
    for (const auto& [seconds, probability] : result.estimate.curve) {
        curve.emplace_back(Json{{"seconds", seconds}}).update(probability_fields(probability));
    }
    return curve;
}

Json lone_strikes_of(const LifetimeResult& result) {
    constexpr std::array verdicts{"defeat", "none_seen", "harmless"};
    return verdicts.at(static_cast<std::size_t>(result.estimate.lone_strikes));
}

Json defeating_shape_of(const LifetimeResult& result) {
    const auto& smallest = result.smallest_defeating_shape;
    if (!smallest) return nullptr;
    return {{"cells", smallest->shape.size()},
            {"picture", picture_of(smallest->shape)},
            {"proven_smallest", smallest->proven_smallest}};
}

const char* name_of(ScrubAdvice::Verdict verdict) {
    constexpr std::array verdicts{"no_scrubbing_needed", "met", "undecided", "unreachable"};
    return verdicts.at(static_cast<std::size_t>(verdict));
}

Json diagnostic_coverage_of(const LifetimeResult& result) {
    const double strikes = result.estimate.strike_fit;
    if (strikes == 0) return {nullptr, nullptr, nullptr};
    const auto covered = [&](double silent) { return std::max(0.0, 1 - silent / strikes); };
    const auto [value, low, high] = result.estimate.fit.silent;
    return {covered(value), covered(high), covered(low)};
}

/// Where the pages of a range of the memory lay in the trace, each run of them as [first, last].
Json trace_ranges_of(const LifetimeEstimate::AddressRange& range,
                     const std::vector<std::uint64_t>& pages) {
    constexpr std::uint64_t page_bytes = 4096;
    std::map<std::uint64_t, std::uint64_t> pieces;
    for (std::uint64_t page = range.first / page_bytes;
         page <= range.last / page_bytes && page < pages.size(); ++page) {
        const std::uint64_t start = page * page_bytes;
        pieces[pages[page] + (std::max(range.first, start) - start)] =
            pages[page] + std::min(range.last - start, page_bytes - 1);
    }
    Json runs = Json::array();
    for (const auto& [first, last] : pieces) {
        if (runs.empty() || runs.back()[1] != first - 1) runs.push_back({first, last});
        runs.back()[1] = last;
    }
    return runs;
}

Json vulnerable_of(const LifetimeResult& result) {
    Json ranges = Json::array();
    for (const LifetimeEstimate::AddressRange& range : result.estimate.vulnerable) {
        ranges.push_back({{"first", range.first},
                          {"last", range.last},
                          {"share", range.share},
                          {"in_trace", trace_ranges_of(range, result.trace_pages)}});
    }
    return ranges;
}

Json target_of(const LifetimeResult& result) {
    const auto& advice = result.advice;
    if (!advice) return nullptr;
    Json target{{"probability", advice->target},
                {"verdict", name_of(advice->verdict)},
                {"scrub_period_seconds", or_null(advice->period_seconds)}};
    target.update(probability_fields(advice->failure_probability));
    const auto [fit, low, high] = advice->fit.total;
    target.update(Json{{"fit", fit}, {"fit_interval", {low, high}}});
    return target;
}

void add_estimates(ResultTable<LifetimeResult>& table) {
    using Of = const LifetimeResult&;
    table
        .add("failure_probability", "probability", "over the mission",
             [](Of of) { return figures_of(of.estimate.failure_probability); })
        .interval("interval")
        .row("probability of failure");
    const auto mttf = [](Of of) {
        const auto [fit, low, high] = of.estimate.fit.total;
        return Json{or_null(mttf_hours(fit)), or_null(mttf_hours(high)), or_null(mttf_hours(low))};
    };
    table.add("mttf_hours", "hours", "10^9 / FIT; null stands for no limit", mttf)
        .interval("mttf_interval")
        .row("MTTF in hours");

    const auto rate = [&](const std::string& part, const char* meaning,
                          Estimate FailureRates::*member) -> Result& {
        const auto value = [member](Of of) { return figures_of(of.estimate.fit.*member); };
        return table.add("fit." + part, "FIT", meaning, value).interval("fit_interval." + part);
    };
    rate("total", "failures of the whole memory in 10^9 hours", &FailureRates::total)
        .row("FIT", "failures in a billion hours");
    rate("uncorrectable", "failures that are flagged (DUE)", &FailureRates::uncorrectable)
        .row("  flagged", "uncorrectable");
    rate("silent", "the other failures: wrong data with no flag (SDC)", &FailureRates::silent)
        .row("  silent", "wrong data, no flag");
    rate("single_strikes", "failures for which one strike was enough",
         &FailureRates::single_strikes)
        .row("  from single strikes", "cure: interleaving or another code");
    rate("pile_up", "the other failures: several strikes before a codeword was cleaned",
         &FailureRates::pile_up)
        .row("  from piling up", "cure: scrubbing");
    table
        .add("idle_fit", "FIT", "total FIT of the same memory when idle and full of live data",
             [](Of of) { return figures_of(of.idle_fit); })
        .interval("idle_fit_interval")
        .row("FIT when idle", "with every word live");
    table
        .add("strike_fit", "FIT", "all strikes on the array: the raw rate of an FMEDA",
             [](Of of) { return of.estimate.strike_fit; })
        .row("FIT of all strikes", "the raw rate");
    table
        .add("diagnostic_coverage", "share",
             "1 - `fit.silent` / `strike_fit`; null with no strikes", diagnostic_coverage_of)
        .interval("diagnostic_coverage_interval")
        .row("diagnostic coverage", "strikes that cause no silent failure");
    table.add(
        "meets_budget", "",
        "whether the upper ends of the intervals meet the mission's budgets; null without one",
        [](Of of) { return or_null(of.estimate.meets_budget); });
}

void add_evidence(ResultTable<LifetimeResult>& table) {
    const auto add = [&](const char* name, const char* unit, const char* meaning,
                         auto member) -> Result& {
        return table.add(name, unit, meaning, [member](const LifetimeResult& of) {
            const auto& evidence = of.estimate.evidence;
            return evidence ? or_null(std::optional(std::invoke(member, *evidence))) : Json();
        });
    };
    add("evidence_fit", "FIT",
        "the one-sided 95% upper limit of total FIT that the `observed` events support; null "
        "without them, as are the next seven",
        &Evidence::fit);
    add("evidence.least_fit", "FIT", "the lower limit, likewise", &Evidence::least_fit).json_only();
    add("evidence.single_strike_fit", "FIT", "the upper limit of `fit.single_strikes`",
        &Evidence::single_strike_fit)
        .json_only();
    add("evidence.silent_fit", "FIT", "the upper limit of `fit.silent`", &Evidence::silent_fit)
        .json_only();
    add("evidence.share_of_strikes", "share",
        "that have events behind them; the others count as they are configured",
        &Evidence::share_of_strikes)
        .json_only();
    add("evidence.by_model", "",
        "whether a model of shapes, and no count, says how many events defeat the design",
        &Evidence::by_model)
        .json_only();
    add("evidence.proves_budget", "", "whether those limits meet the budgets; null without one",
        &Evidence::proves_budget);
    add("evidence.events_needed", "events",
        "of each source, that would prove the budgets; null if no number would",
        &Evidence::events_needed);
}

Json sources_in(const LifetimeResult& result) {
    const double total = result.estimate.fit.total.value;
    Json sources = Json::array();
    for (const SourceFailures& source : result.estimate.sources) {
        sources.push_back({{"name", source.name},
                           {"share", total > 0 ? Json(std::min(1.0, source.fit / total)) : Json()},
                           {"fit", source.fit},
                           {"single_strike_fit", source.single_strike_fit},
                           {"strike_fit", source.strike_fit},
                           {"observed", or_null(source.observed)}});
    }
    return sources;
}

ResultTable<LifetimeResult> declare_lifetime_results() {
    using Of = const LifetimeResult&;
    ResultTable<LifetimeResult> table;
    const auto detail = [&](auto... declaration) { table.add(declaration...).json_only(); };
    detail("mission_seconds", "seconds", "the mission's length", &LifetimeResult::mission_seconds);
    table.add("scrub_period_seconds", "seconds",
              "as set, or as `auto` found it; null without scrubbing",
              [](Of of) { return or_null(of.scrub_period_seconds); });
    detail("achieved_scrub_period_seconds", "seconds",
           "longer if the workload starves an idle scrubber; null if nothing is scrubbed",
           [](Of of) { return or_null(of.achieved_scrub_period_seconds); });
    detail("auto_scrub", "", "null, or the word that `auto` came to, as `verdict` in `target`",
           [](Of of) { return of.auto_scrub ? Json(name_of(*of.auto_scrub)) : Json(); });
    add_estimates(table);
    detail("vulnerable", "",
           "under a workload, up to ten address ranges, worst first: `first`, `last`, `share` of "
           "total "
           "FIT, and `in_trace`, the `[first, last]` pairs that a lone trace with packed pages has "
           "for them",
           vulnerable_of);
    detail("curve", "",
           "for missions that end earlier, with the phases in the same shares: a list of "
           "`seconds`, `failure_probability` and `interval`",
           curve_of);
    detail("lone_strikes", "",
           "whether a configured shape breaks a codeword alone: `defeat`, `harmless` (proven) or "
           "`none_seen`",
           lone_strikes_of);
    detail("smallest_defeating_shape", "",
           "null, or `cells`, `picture` (rows of `#` and `.`) and `proven_smallest`",
           defeating_shape_of);
    detail("target", "",
           "null, or `probability`, `verdict` (`met`, `no_scrubbing_needed`, `undecided`, "
           "`unreachable`), `scrub_period_seconds`, and the `failure_probability`, `interval`, "
           "`fit` and `fit_interval` at that period",
           target_of);
    detail("upper_bound", "", upper_bound_meaning, &LifetimeResult::upper_bound);
    detail("samples", "samples", "the work done", [](Of of) { return of.estimate.samples; });
    table.add("converged", "",
              "whether total FIT reached the precision asked for, and each budget is decided",
              [](Of of) { return of.estimate.converged; });
    add_evidence(table);
    detail("sources", "",
           "for each that strikes: `name`, its `share` of total FIT, `fit`, `single_strike_fit`, "
           "`strike_fit` and `observed`",
           sources_in);
    detail("warnings", "", warnings_meaning, &LifetimeResult::warnings);
    return table;
}

void add_cell(CsvWriter& csv, const Json& value) {
    if (value.is_structured()) {
        for (const Json& part : value) add_cell(csv, part);
    } else if (value.is_string()) {
        csv.text(value.get_ref<const std::string&>());
    } else if (value.is_boolean()) {
        csv.text(value.get<bool>() ? "true" : "false");
    } else if (value.is_number_float()) {
        csv.number(value.get<double>());
    } else if (value.is_number()) {
        csv.number(value.get<std::uint64_t>());
    } else {
        csv.blank();
    }
}

}  // namespace

const ResultTable<RunResult>& run_results() {
    static const ResultTable<RunResult> table = declare_run_results();
    return table;
}

const ResultTable<LifetimeResult>& lifetime_results() {
    static const ResultTable<LifetimeResult> table = declare_lifetime_results();
    return table;
}

std::string text_of(const Result& result, const Json& document) {
    const Json value = result.in(document);
    if (!value.is_number()) return value.is_string() ? value.get<std::string>() : json_text(value);
    if (result.unit == "seconds") return format_seconds(value);
    return value.is_number_unsigned() ? format_count(value)
                                      : fmt::format("{:.4g}", value.get<double>());
}

std::string note_of(const Result& result, const std::vector<Result>& all, const Json& document) {
    std::string note = result.note;
    for (const Result& quoted : all) {
        const std::string mark = '{' + quoted.name + '}';
        const std::size_t place = note.find(mark);
        if (place == std::string::npos) continue;
        if (quoted.in(document).is_null()) return "";
        note.replace(place, mark.size(), text_of(quoted, document));
    }
    return note;
}

std::string csv_line(const Json& cells) {
    std::ostringstream line;
    CsvWriter csv(line);
    add_cell(csv, cells);
    csv.end_row();
    return line.str();
}

}  // namespace mbusim::testbench

namespace mbusim {

Json json_of_activity(const MemoryCounters& memory) {
    return testbench::memory_results().json_of(memory);
}

Json json_of(const RunResult& result) {
    return testbench::run_results().json_of(result);
}

Json json_of(const LifetimeResult& result) {
    return testbench::lifetime_results().json_of(result);
}

}  // namespace mbusim
