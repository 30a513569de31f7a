#include <fmt/ranges.h>

#include <array>
#include <cmath>

#include <mbusim/command_line/figures.hpp>
#include <mbusim/config/budget.hpp>
#include <mbusim/faults/settings.hpp>
#include <mbusim/faults/strike_source.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/sweep/evidence_text.hpp>
#include <mbusim/testbench/results.hpp>

#include "commands.hpp"

namespace mbusim::commands {
namespace {

/// A share above 0 and below 1. `cure` says what it stands for.
std::optional<double> open_share(const Invocation& call, const char* option, const char* cure) {
    return call.parsed(option, [&](const std::string& text) {
        try {
            if (const double share = parse_number(text); share > 0 && share < 1) return share;
        } catch (const InputError& error) {
            throw InputError("", error.cause(), cure);
        }
        throw InputError("", quote(text) + " is out of range", cure);
    });
}

constexpr int shown_digits = 4;

std::string figure_text(double figure) {
    return fmt::format("{:.{}g}", figure, shown_digits);
}

std::string interval_text(const Estimate& estimate) {
    if (estimate.value == 0) return "below " + upper_limit_text(estimate.high, shown_digits);
    return range_text(estimate.low, estimate.high, shown_digits);
}

/// The figure, its interval and a note.
using Cells = std::array<std::string, 3>;

Cells estimate_cells(const Estimate& estimate) {
    if (estimate.high == 0) return {"impossible"};
    return {estimate.value == 0 ? "none seen" : figure_text(estimate.value),
            interval_text(estimate)};
}

/// No mission is certain to fail, though four digits may say so.
Cells probability_cells(const Estimate& probability) {
    if (probability.low > 0.9999) return {"almost 1", "above 0.9999"};
    return estimate_cells(probability);
}

/// Each is null where it has no limit.
Cells hours_cells(const Json& mean, const Json& least, const Json& most) {
    if (least.is_null()) return {"no limit"};
    const std::string interval = most.is_null() ? "above " + lower_limit_text(least, shown_digits)
                                                : range_text(least, most, shown_digits);
    if (mean.is_null()) return {"unknown", interval};
    return {figure_text(mean), interval, format_seconds(mean.get<double>() * seconds_per_hour)};
}

/// With enough digits to show how far it is from 100%.
Cells percent_cells(const Estimate& share) {
    const int decimals =
        std::clamp(static_cast<int>(-std::log10(std::max(1e-13, 1 - share.low))), 2, 12);
    const double step = std::pow(10, -decimals - 2);
    const auto percent = [&](double rounded) {
        return fmt::format("{:.{}f}%", 100 * rounded * step, decimals);
    };
    return {percent(std::floor(share.value / step + 1e-3)),
            percent(std::floor(share.low / step + 1e-3)) + " to " +
                percent(std::ceil(share.high / step - 1e-3))};
}

Cells cells_of(const testbench::Result& result, const Json& document) {
    if (result.interval_name.empty()) return {text_of(result, document)};
    const Json figures = result.in(document);
    if (result.unit == "hours") return hours_cells(figures[0], figures[1], figures[2]);
    if (figures[0].is_null()) return {"unknown"};
    const Estimate estimate{figures[0], figures[1], figures[2]};
    if (result.unit == "share") return percent_cells(estimate);
    return result.unit == "probability" ? probability_cells(estimate) : estimate_cells(estimate);
}

/// Its three digits are exact in seconds, but not in minutes or hours.
std::string found_period_text(double seconds) {
    const std::string period = format_seconds(seconds);
    return seconds < 60 ? period : fmt::format("{:g} s ({})", seconds, period);
}

std::string budget_text(const Budget& budget) {
    return fmt::format("{:g}{}", budget.value, budget.in_fit ? " FIT" : "");
}

std::string radiation_text(const FaultConfig& faults) {
    if (!faults.sources.empty()) {
        const StrikeModel strikes(faults);
        return fmt::format("upsets of {} from {} source{}; mean cells a strike: {:.3g}",
                           format_rate(strikes.strikes_per_cell_second() * strikes.mean_cells()),
                           strikes.sources().size(), strikes.sources().size() == 1 ? "" : "s",
                           strikes.mean_cells());
    }
    return fmt::format("{}, counting {}; mean cells a strike: {:.3g}",
                       format_rate(faults.rate_per_bit_second),
                       faults.rate_counts == RateCounts::upsets ? "upsets" : "strikes",
                       StrikeModel(faults).mean_cells());
}

void print_lifetime_design(const Experiment& experiment, bool found_period) {
    const MemoryConfig& memory = experiment.memory;
    const MemoryPlan plan(memory);
    TextTable table;
    table.add({"memory", fmt::format("{} of {}-bit words in {}, {} cells, {} layout, interleave {}",
                                     format_bytes(plan.size_bytes()), plan.format.word_bits(),
                                     plan.code().name(), format_count(plan.cell_count()),
                                     to_string(memory.layout), memory.interleave)});
    std::string mission = format_seconds(experiment.mission.duration_seconds);
    if (experiment.mission.load == MissionLoad::workload) mission += " of the workload";
    if (const auto period = memory.scrub_period_seconds) {
        mission += ", scrubbed every " +
                   (found_period ? found_period_text(*period) : format_seconds(*period));
    } else {
        mission += ", never scrubbed";
    }
    table.add({"mission", mission + (found_period ? ", as \"auto\" found" : "")});
    table.add({"radiation", radiation_text(memory.faults)});
    for (const MissionPhase& phase : experiment.mission.phases) {
        table.add({"", fmt::format("{} for {:g}% of it: {}", quote(phase.name), 100 * phase.share,
                                   radiation_text(phase.faults))});
    }
    table.print();
}

/// Below the figures that a review rests on.
void add_evidence_row(const std::string& above, const Evidence& evidence, double strike_fit,
                      TextTable& table) {
    const auto add = [&](const std::string& limit) {
        table.add({"  the test events prove", "", limit, sweep::condition_of(evidence)});
    };
    if (above == "fit.total") add("below " + upper_limit_text(evidence.fit, shown_digits));
    if (above == "fit.silent") add("below " + upper_limit_text(evidence.silent_fit, shown_digits));
    if (above != "diagnostic_coverage") return;
    const double least = std::max(0.0, 1 - evidence.silent_fit / strike_fit);
    add("above " + percent_cells({least, least, least})[0]);
}

void print_lifetime_figures(const Json& document, MissionLoad load,
                            const std::optional<Evidence>& evidence) {
    const auto& results = testbench::lifetime_results().results();
    TextTable table({"", ">estimate", "95% interval", ""});
    for (const testbench::Result& result : results) {
        if (result.label.empty() || (result.name == "idle_fit" && load == MissionLoad::idle))
            continue;
        auto [figure, interval, note] = cells_of(result, document);
        // Of a sample of events, nothing is proven impossible.
        if (figure == "impossible" && evidence)
            std::tie(figure, interval) =
                std::pair{"none seen",
                          "below " + upper_limit_text(evidence->single_strike_fit, shown_digits)};
        table.add({result.label, figure, interval, note + note_of(result, results, document)});
        if (evidence) add_evidence_row(result.name, *evidence, document.at("strike_fit"), table);
    }
    fmt::print("\n");
    table.print();
}

void print_source_shares(const LifetimeEstimate& estimate) {
    if (estimate.sources.size() < 2) return;
    const auto share_text = [](double part, double all) {
        return all > 0 ? fmt::format("{:.1f}%", 100 * part / all) : "";
    };
    TextTable table({"source", ">of strikes", ">of failures", ">FIT", ">test events"});
    for (const SourceFailures& source : estimate.sources) {
        table.add({printable(source.name), share_text(source.strike_fit, estimate.strike_fit),
                   share_text(source.fit, estimate.fit.total.value),
                   fmt::format("{:.3g}", source.fit),
                   source.observed ? format_count(*source.observed) : "none"});
    }
    fmt::print("\n");
    table.print();
}

void print_proof(const Evidence& evidence) {
    if (evidence.proves_budget == true) {
        fmt::print("The test events prove it, {}.\n", sweep::condition_of(evidence));
    } else if (const auto needed = evidence.events_needed) {
        fmt::print(
            "The test events do not prove it: that would take {} events, with failures no more "
            "common among them.\n",
            *needed < 1e9 ? format_count(static_cast<std::uint64_t>(*needed))
                          : upper_limit_text(*needed, 3));
    } else {
        fmt::print("No number of events like these would prove it.\n");
    }
}

void print_vulnerable(const Json& ranges) {
    if (ranges.empty()) return;
    constexpr std::size_t most_pieces = 2;
    const bool packed = !ranges.front().at("in_trace").empty();
    const auto addresses = [](std::uint64_t first, std::uint64_t last) {
        return fmt::format("{:#x} to {:#x}", first, last);
    };
    TextTable table({"where failures show", ">size", ">share", packed ? "in the trace" : ""});
    for (const Json& range : ranges) {
        const Json& pieces = range.at("in_trace");
        std::vector<std::string> in_trace;
        for (std::size_t piece = 0; piece < std::min(pieces.size(), most_pieces); ++piece) {
            in_trace.push_back(addresses(pieces[piece][0], pieces[piece][1]));
        }
        if (pieces.size() > most_pieces)
            in_trace.push_back(concat("and ", pieces.size() - most_pieces, " more"));
        const std::uint64_t first = range.at("first");
        const std::uint64_t last = range.at("last");
        table.add({addresses(first, last), format_bytes(last - first + 1),
                   fmt::format("{:.0f}%", 100 * range.at("share").get<double>()),
                   fmt::format("{}", fmt::join(in_trace, ", "))});
    }
    fmt::print("\n");
    table.print();
}

void print_verdicts(const Mission& mission, const FailureRates& fit) {
    const char* before = "\n";
    for (const auto& [name, budget, figure] :
         {std::tuple{"budget", mission.budget, fit.total},
          {"silent budget", mission.silent_budget, fit.silent}}) {
        if (!budget) continue;
        const double allowed = fit_of(*budget, mission.duration_seconds);
        fmt::print("{}The {} of {}{} is {}.\n", std::exchange(before, ""), name,
                   budget_text(*budget),
                   budget->in_fit ? "" : " (" + figure_text(allowed) + " FIT)",
                   figure.high <= allowed ? "met"
                   : figure.low > allowed ? "missed"
                                          : "not shown to be met");
    }
}

std::string advice_text(const ScrubAdvice& advice, const Budget& target,
                        const LifetimeResult& result) {
    const std::string interval = (target.in_fit ? estimate_cells(advice.fit.total)
                                                : probability_cells(advice.failure_probability))[1];
    const std::string figure = (target.in_fit ? "FIT is " : "the probability of failure is ") +
                               (interval.empty() ? "zero" : interval);
    const double seconds = advice.period_seconds.value_or(0);
    const std::string period = advice.period_seconds ? format_seconds(seconds) : "which is none";
    switch (advice.verdict) {
        case ScrubAdvice::Verdict::no_scrubbing_needed:
            return "It is met with no scrubbing: " + figure + ".";
        case ScrubAdvice::Verdict::met:
            return fmt::format("The longest scrub period that meets it is {}: {}.",
                               found_period_text(seconds), figure);
        case ScrubAdvice::Verdict::undecided:
            return fmt::format(
                "No scrub period is shown to meet it. At the shortest, {}, {}; a larger "
                "--max-samples may decide.",
                period, figure);
        case ScrubAdvice::Verdict::unreachable: break;
    }
    return fmt::format(
        "No scrub period can meet it. Even at the shortest, {}, {}.{}", period, figure,
        result.estimate.fit.single_strikes.value > fit_of(target, result.mission_seconds)
            ? "\nSingle strikes alone exceed it: interleave more, or change the code."
            : "");
}

std::optional<Budget> target_of(const Invocation& call) {
    return call.parsed("target", [](const std::string& text) { return parse_budget(text); });
}

LifetimeOptions lifetime_options(const Invocation& call) {
    LifetimeOptions options;
    if (const auto target = target_of(call))
        (target->in_fit ? options.target_fit : options.target) = target->value;
    LifetimeEffort& effort = options.effort;
    effort.precision = open_share(call, "precision", "give a share below 1, such as 1%")
                           .value_or(effort.precision);
    effort.most_samples =
        call.count("max-samples", 1, 1'000'000'000'000).value_or(effort.most_samples);
    effort.least_samples = std::min(effort.least_samples, effort.most_samples);
    effort.jobs = call.jobs();
    return options;
}

LifetimeResult estimate_with_progress(const Settings& settings, const Experiment& experiment,
                                      LifetimeOptions options) {
    Progress progress("estimating");
    options.effort.on_progress = [&](std::uint64_t samples) {
        progress.show(format_count(samples) + " samples");
    };
    return settings.located([&] { return estimate_lifetime(experiment, options); });
}

int report_lifetime(const Invocation& call) {
    const LifetimeOptions options = lifetime_options(call);
    const Settings settings = call.settings();
    Experiment experiment = settings.experiment();
    warn_of_unused_sweep(settings);

    const LifetimeResult result = estimate_with_progress(settings, experiment, options);
    experiment.memory.scrub_period_seconds = result.scrub_period_seconds;
    const bool found_period = std::exchange(experiment.auto_scrub_period, false);
    if (call.json()) {
        Json document = new_document();
        document["config"] = resolved_config(experiment);
        document.update(json_of(result));
        print_json(document);
    } else {
        const Json document = json_of(result);
        print_lifetime_design(experiment, found_period);
        const std::optional<Evidence>& evidence = result.estimate.evidence;
        print_lifetime_figures(document, experiment.mission.load, evidence);
        print_source_shares(result.estimate);
        print_vulnerable(document.at("vulnerable"));
        print_verdicts(experiment.mission, result.estimate.fit);
        if (evidence && evidence->proves_budget.has_value()) print_proof(*evidence);
        if (const auto target = target_of(call); target && result.advice) {
            fmt::print("\nThe target is {}. {}\n", budget_text(*target),
                       advice_text(*result.advice, *target, result));
            if (result.advice->evidence) print_proof(*result.advice->evidence);
        }
    }
    for (const std::string& warning : result.warnings) warn(warning);
    return 0;
}

}  // namespace

Command lifetime_command() {
    return {"lifetime",
            "estimate the probability of failure, MTTF and FIT at the true strike rate",
            {"[CONFIG]", 0, 1},
            {set_option(),
             {"target", "P",
              "find the longest scrub period that meets P: a probability, or as '2 FIT'"},
             {"precision", "SHARE", "the half-width of total FIT to aim for (default: 5%)"},
             {"max-samples", "N", "give up on that precision after N samples (default: 4e6)"},
             jobs_option()},
            {"mbusim lifetime configs/leo.toml --set memory.interleave=4",
             "mbusim lifetime configs/mission.toml --target 1e-4"},
            report_lifetime};
}

}  // namespace mbusim::commands
