#include <fmt/ranges.h>

#include <array>

#include <mbusim/faults/settings.hpp>
#include <mbusim/faults/strike_source.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/testbench/results.hpp>
#include <mbusim/text/atomic_file.hpp>

#include "commands.hpp"

namespace mbusim::commands {
namespace {

/// From here on, a run takes an hour or more.
constexpr double many_accesses = 1e11;

/// Where the controller differs from the default one.
std::string controller_text(const MemoryConfig& config, const MemoryPlan& plan) {
    const StageCycles& cycles = plan.cycles;
    std::vector<std::string> parts;
    if (config.banks > 1) {
        parts.push_back(
            fmt::format("{} banks, {} at a time", config.banks,
                        format_bytes(plan.banks.stride_words * plan.format.word_bytes())));
    }
    if (cycles.check)
        parts.push_back(
            fmt::format("corrects on error (check {}, retry {})", *cycles.check, cycles.retry));
    if (cycles.merge != 0) parts.push_back(fmt::format("merge cycles {}", cycles.merge));
    if (config.write_buffer != 0)
        parts.push_back(fmt::format("write buffer {}", config.write_buffer));
    if (config.on_partial_write == OnPartialWrite::merge)
        parts.emplace_back("merges into broken words");
    if (config.scrub_policy == ScrubPolicy::idle && config.scrub_period_seconds)
        parts.emplace_back("idle scrubber");
    return fmt::format("{}", fmt::join(parts, "; "));
}

std::string array_cost_text(const RunCost& cost) {
    const RunCost::Power& power = cost.power_mw;
    std::vector<std::string> parts;
    for (const auto& [name, milliwatts] : {std::pair{"reads", power.reads},
                                           {"writes", power.writes},
                                           {"scrubbing", power.scrubbing},
                                           {"leakage", power.leakage}}) {
        if (milliwatts) parts.push_back(fmt::format("{} {:.4g}", name, *milliwatts));
    }
    std::vector<std::string> totals;
    if (cost.area_mm2) totals.push_back(fmt::format("{:.4g} mm2", *cost.area_mm2));
    if (!parts.empty()) {
        const std::optional<double> total = power.total();
        totals.push_back(fmt::format("{}mW: {}, codec {:.2g}",
                                     total ? fmt::format("{:.4g} ", *total) : "",
                                     fmt::join(parts, ", "), power.codec));
    }
    return fmt::format("{}", fmt::join(totals, "; "));
}

void print_run_design(const MemoryConfig& config, const RunResult& result) {
    const MemoryPlan plan(config);
    const StageCycles& cycles = plan.cycles;
    TextTable table;
    table.add({"memory", fmt::format("{} of {}-bit words at {}, {} cells, {} layout, interleave {}",
                                     format_bytes(plan.size_bytes()), plan.format.word_bits(),
                                     format_hertz(config.clock_hz), format_count(result.cost.cells),
                                     to_string(config.layout), config.interleave)});
    table.add({"code", fmt::format("{}{}; cycles: read {}, write {}, encode {}, decode {}",
                                   plan.code().name(), result.upper_bound ? " (upper bound)" : "",
                                   cycles.read, cycles.write, cycles.encode, cycles.decode)});
    if (const std::string options = controller_text(config, plan); !options.empty()) {
        table.add({"controller", options});
    }
    if (const std::string costs = array_cost_text(result.cost); !costs.empty())
        table.add({"in all", costs});
    table.add(
        {"codec", fmt::format("{:.0f} um2, an estimated {:.4g} nJ in this run",
                              result.cost.codec_area_um2, result.cost.codec_energy_pj / 1e3)});
    table.add({"", result.cost.source()});
    table.print();
}

void print_run_speed(const RunResult& result) {
    const Tally& total = result.total;
    fmt::print("\nthroughput  {:.1f} MB/s: {} bytes in {} cycles ({}), array busy {:.1f}%\n\n",
               result.bytes_per_second(total) / 1e6, format_count(total.bytes),
               format_count(total.cycles), format_seconds(result.seconds(total.cycles)),
               100 * result.utilisation);
    TextTable table({"latency in cycles", ">count", ">mean", ">p50", ">p99", ">max"});
    const auto add = [&](const char* name, std::uint64_t count, const Latencies& latencies) {
        if (count == 0) return table.add({name, "0"});
        const LatencySummary summary = latencies.summary();
        table.add({name, format_count(count), fmt::format("{:.3f}", summary.mean),
                   format_count(summary.p50), format_count(summary.p99),
                   format_count(summary.max)});
    };
    add("reads", total.reads, total.read_latencies);
    add("writes", total.writes, total.write_latencies);
    table.print();
}

void print_cycles_spent(const MemoryCounters::CyclesSpent& spent) {
    const std::array causes{std::pair{"array", spent.array},
                            std::pair{"codec", spent.codec},
                            std::pair{"read-modify-write", spent.read_modify_write},
                            std::pair{"scrubber", spent.scrubber},
                            std::pair{"write-back", spent.write_back},
                            std::pair{"bank conflicts", spent.bank_conflicts}};
    double all = 0;
    for (const auto& [name, cycles] : causes) all += static_cast<double>(cycles);
    TextTable table({"where it went", ">cycles", ">share"});
    for (const auto& [name, cycles] : causes) {
        table.add({name, format_count(cycles),
                   fmt::format("{:.1f}%", 100 * static_cast<double>(cycles) / all)});
    }
    fmt::print("\n");
    table.print();
}

void print_run_outcomes(const RunResult& run) {
    const Json document = json_of(run);
    const auto& results = testbench::run_results().results();
    TextTable table({"outcomes", ">count", ""});
    for (const testbench::Result& result : results) {
        if (result.label.empty()) continue;
        table.add({result.label, text_of(result, document), note_of(result, results, document)});
    }
    fmt::print("\n");
    table.print();
}

void print_run_masters(const RunResult& result) {
    TextTable table({"master", ">cycles", ">reads", ">writes", ">MB/s", ">mean read latency",
                     ">corrected", ">uncorrectable", ">silent"});
    for (std::size_t number = 0; number < result.masters.size(); ++number) {
        const Tally& tally = result.masters[number];
        table.add(
            {std::to_string(number), format_count(tally.cycles), format_count(tally.reads),
             format_count(tally.writes),
             fmt::format("{:.1f}", result.bytes_per_second(tally) / 1e6),
             tally.reads == 0 ? "" : fmt::format("{:.3f}", tally.read_latencies.summary().mean),
             format_count(tally.outcomes.corrected), format_count(tally.outcomes.uncorrectable),
             format_count(tally.outcomes.silent)});
    }
    fmt::print("\n");
    table.print();
}

void print_run_tables(const Experiment& experiment, const RunResult& result) {
    print_run_design(experiment.memory, result);
    print_run_speed(result);
    print_cycles_spent(result.memory.cycles_spent);
    print_run_outcomes(result);
    if (result.masters.size() > 1) print_run_masters(result);
    const FaultConfig& faults = experiment.memory.faults;
    if (is_aimed(faults) && has_strikes(faults)) {
        fmt::print(
            "\nStrikes were aimed in place or time; \"mbusim lifetime\" gives field rates.\n");
    } else if (faults.acceleration > 1 && has_strikes(faults)) {
        fmt::print("\nStrikes came {:.3g} times too fast; \"mbusim lifetime\" gives field rates.\n",
                   faults.acceleration);
    }
}

void warn_of_long_run(const Experiment& experiment) {
    const MemoryConfig& memory = experiment.memory;
    const WordFormat format(memory.code.resolve(), memory.word_bits);
    const WorkloadContext context{memory.size_bytes, format.word_bytes()};
    double work = 0;
    for (const auto& [workload, issue] : experiment.masters) work += known_work(workload, context);
    if (work < many_accesses) return;
    warn("this run will take hours; workload.accesses and workload.repeat set its length");
}

RunResult simulate_with_progress(const Settings& settings, const Experiment& experiment,
                                 std::ostream* events) {
    Progress progress("simulating");
    const auto show = [&](std::uint64_t requests, std::optional<double> share) {
        share ? progress.show(*share) : progress.show(format_count(requests) + " accesses");
    };
    return settings.located([&] { return run_experiment(experiment, {events, show}); });
}

int run_one_experiment(const Invocation& call) {
    const Settings settings = call.settings();
    const Experiment given = settings.experiment();
    std::optional<AtomicFile> events;
    const auto events_path = call.output_path("events", settings.files());
    if (events_path) events.emplace(*events_path);
    warn_of_unused_sweep(settings);
    warn_of_long_run(given);

    const Experiment experiment = settings.located([&] { return with_scrub_period_found(given); });
    const RunResult result =
        simulate_with_progress(settings, experiment, events ? &events->stream() : nullptr);
    if (events) events->commit();
    if (call.json()) {
        Json document = new_document();
        document["config"] = resolved_config(experiment);
        document.update(json_of(result));
        print_json(document);
    } else if (!events_path || !is_standard_output(*events_path)) {
        print_run_tables(experiment, result);
        if (const auto period = experiment.memory.scrub_period_seconds; given.auto_scrub_period) {
            fmt::print("scrub.period = \"auto\" stood for {}.\n",
                       period ? format_seconds(*period) : "off");
        }
    }
    for (const std::string& warning : result.warnings) warn(warning);
    return 0;
}

}  // namespace

Command run_command() {
    return {"run",
            "simulate one experiment: throughput, latencies and outcomes",
            {"[CONFIG]", 0, 1},
            {set_option(), {"events", "FILE", "log each strike and each non-clean access as CSV"}},
            {"mbusim run configs/gzip.toml",
             "mbusim run configs/gzip.toml --set ecc.code=secded-39-32 --set memory.interleave=4"},
            run_one_experiment};
}

}  // namespace mbusim::commands
