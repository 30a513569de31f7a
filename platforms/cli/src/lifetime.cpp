#include <array>
#include <cmath>

#include <mbusim/command_line/figures.hpp>
#include <mbusim/faults/settings.hpp>
#include <mbusim/memory/memory_plan.hpp>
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

Cells cells_of(const testbench::Result& result, const Json& document) {
    if (result.interval_name.empty()) return {text_of(result, document)};
    const Json figures = result.in(document);
    if (result.unit == "hours") return hours_cells(figures[0], figures[1], figures[2]);
    const Estimate estimate{figures[0], figures[1], figures[2]};
    return result.unit == "probability" ? probability_cells(estimate) : estimate_cells(estimate);
}

std::string radiation_text(const FaultConfig& faults) {
    return fmt::format("{}, counting {}; mean cells a strike: {:.3g}",
                       format_rate(faults.rate_per_bit_second),
                       faults.rate_counts == RateCounts::upsets ? "upsets" : "strikes",
                       StrikeModel(faults).mean_cells());
}

void print_lifetime_design(const Experiment& experiment) {
    const MemoryConfig& memory = experiment.memory;
    const MemoryPlan plan(memory);
    TextTable table;
    table.add({"memory", fmt::format("{} of {}-bit words in {}, {} cells, {} layout, interleave {}",
                                     format_bytes(plan.size_bytes()), plan.format.word_bits(),
                                     plan.code().name(), format_count(plan.cell_count()),
                                     to_string(memory.layout), memory.interleave)});
    table.add(
        {"mission", format_seconds(experiment.mission.duration_seconds) +
                        (memory.scrub_period_seconds
                             ? ", scrubbed every " + format_seconds(*memory.scrub_period_seconds)
                             : ", never scrubbed")});
    table.add({"radiation", radiation_text(memory.faults)});
    for (const MissionPhase& phase : experiment.mission.phases) {
        table.add({"", fmt::format("{} for {:g}% of it: {}", quote(phase.name), 100 * phase.share,
                                   radiation_text(phase.faults))});
    }
    table.print();
}

void print_lifetime_figures(const Json& document) {
    const auto& results = testbench::lifetime_results().results();
    TextTable table({"", ">estimate", "95% interval", ""});
    for (const testbench::Result& result : results) {
        if (result.label.empty()) continue;
        const auto [figure, interval, note] = cells_of(result, document);
        table.add({result.label, figure, interval, note + note_of(result, results, document)});
    }
    fmt::print("\n");
    table.print();
}

std::string advice_text(const ScrubAdvice& advice, const LifetimeResult& result) {
    const std::string interval = probability_cells(advice.failure_probability)[1];
    const std::string figure =
        "the probability of failure is " + (interval.empty() ? "zero" : interval);
    const double seconds = advice.period_seconds.value_or(0);
    const std::string period = format_seconds(seconds);
    switch (advice.verdict) {
        case ScrubAdvice::Verdict::no_scrubbing_needed:
            return "It is met with no scrubbing: " + figure + ".";
        case ScrubAdvice::Verdict::met:
            // Its three digits are exact in seconds, but not in minutes or hours.
            return fmt::format("The longest scrub period that meets it is {}: {}.",
                               seconds < 60 ? period : fmt::format("{:g} s ({})", seconds, period),
                               figure);
        case ScrubAdvice::Verdict::undecided:
            return fmt::format(
                "No scrub period is shown to meet it. At the shortest, {}, {}; a smaller "
                "--precision may decide.",
                period, figure);
        case ScrubAdvice::Verdict::unreachable: break;
    }
    const double lone_hazard = result.estimate.fit.single_strikes.value * result.mission_seconds /
                               seconds_per_hour / fit_hours;
    return fmt::format(
        "No scrub period can meet it. Even at the shortest, {}, {}.{}", period, figure,
        lone_hazard > -std::log1p(-advice.target)
            ? "\nSingle strikes alone exceed it: interleave more, or change the code."
            : "");
}

LifetimeOptions lifetime_options(const Invocation& call) {
    LifetimeOptions options;
    options.target =
        open_share(call, "target", "give a probability of failure over the mission, such as 1e-6");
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
    const Experiment experiment = settings.experiment();
    warn_of_unused_sweep(settings);

    const LifetimeResult result = estimate_with_progress(settings, experiment, options);
    if (call.json()) {
        Json document = new_document();
        document["config"] = resolved_config(experiment);
        document.update(json_of(result));
        print_json(document);
    } else {
        print_lifetime_design(experiment);
        print_lifetime_figures(json_of(result));
        if (const auto& advice = result.advice) {
            fmt::print("\nThe target is {:g}. {}\n", advice->target, advice_text(*advice, result));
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
             {"target", "P", "find the longest scrub period that keeps the probability within P"},
             {"precision", "SHARE", "the half-width of total FIT to aim for (default: 5%)"},
             {"max-samples", "N", "give up on that precision after N samples (default: 4e6)"},
             jobs_option()},
            {"mbusim lifetime configs/leo.toml --set memory.interleave=4",
             "mbusim lifetime configs/mission.toml --target 1e-4"},
            report_lifetime};
}

}  // namespace mbusim::commands
