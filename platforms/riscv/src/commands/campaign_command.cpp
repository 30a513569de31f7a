#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include <mbusim/analysis/interval.hpp>
#include <mbusim/command_line/json_output.hpp>
#include <mbusim/command_line/terminal.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/text/quantity.hpp>

#include "commands.hpp"
#include "platform/campaign.hpp"

namespace mbusim::riscv {
namespace {

constexpr std::uint64_t default_runs = 100;

/// The path of a code file may have spaces and commas of its own.
std::vector<std::string> codes_in(const std::string& list) {
    std::error_code ignored;
    return std::filesystem::exists(list, ignored) ? std::vector{list} : commands::list_items(list);
}

CampaignPlan plan_of(const commands::Invocation& call) {
    CampaignPlan plan;
    plan.runs = call.count("runs", 1, 1'000'000).value_or(default_runs);
    plan.most_cycles = most_cycles_asked(call);
    plan.most_fault_free_cycles = plan.most_cycles.value_or(default_most_cycles);
    plan.jobs = call.jobs();

    const Settings settings = settings_of(call);
    const auto add = [&](const Settings& one) {
        plan.experiments.push_back(platform_experiment(call, one, plan.most_fault_free_cycles));
    };
    for (const std::string& list : call.texts("codes")) {
        const std::vector<std::string> codes = codes_in(list);
        if (codes.empty()) {
            throw InputError("--codes", "the list is empty", "give names from \"mbusim codes\"");
        }
        for (const std::string& code : codes) {
            call.code(code);  // so that a wrong name is not blamed on --set
            add(settings.with("ecc.code=" + code));
        }
    }
    if (plan.experiments.empty()) add(settings);
    return plan;
}

void warn_of_unfairness(const CampaignPlan& plan) {
    std::set<CostBasis> bases;
    bool struck = false;
    for (const Experiment& experiment : plan.experiments) {
        const MemoryPlan memory(experiment.memory);
        if (!experiment.memory.decode_cycles && memory.cost.decoder.delay_ns > 0) {
            bases.insert(memory.cost.decoder.basis);
        }
        struck |= memory.simulated_strikes_per_second > 0 || !experiment.memory.upsets.empty();
    }
    if (bases.size() > 1) {
        commands::warn(
            "the decoders' delays come from different sources, so the run times compare only "
            "roughly; set ecc.costs=synthesised or ecc.decode_cycles");
    }
    if (!struck) commands::warn("nothing strikes the memory; set faults.rate");
}

std::vector<CampaignRow> rows_of(const commands::Invocation& call, const CampaignPlan& plan) {
    const Firmware firmware = firmware_of(call, plan.experiments.front().memory);
    warn_of_unfairness(plan);
    commands::Progress progress("campaign");
    return at_place(call.operands().front(), [&] {
        return run_campaign(firmware, plan, [&](double share) { progress.show(share); });
    });
}

Json json_of_row(const CampaignRow& row, std::uint64_t runs) {
    constexpr std::size_t most_seeds_shown = 10;
    const MemoryPlan memory(row.experiment.memory);
    Json json{{"code", memory.code().name()},
              {"upper_bound", memory.code().description().model_only}};
    for (std::size_t outcome = 0; outcome < outcome_names.size(); ++outcome) {
        std::vector<std::uint64_t> seeds = row.seeds.at(outcome);
        const std::uint64_t count = seeds.size();
        const Interval interval = binomial_interval(count, runs);
        seeds.resize(std::min(seeds.size(), most_seeds_shown));
        json[outcome_names.at(outcome)] = {
            {"runs", count}, {"interval", {interval.low, interval.high}}, {"first_seeds", seeds}};
    }
    json["wrong"]["unnoticed"] = row.unnoticed;
    json["max_cycles"] = row.most_cycles;
    json["fault_free_cycles"] = row.fault_free_cycles;
    json["fault_free_seconds"] =
        static_cast<double>(row.fault_free_cycles) * memory.clock_period_seconds();
    const auto mean = [&](std::uint64_t sum, double unit = 1) {
        const std::optional<double> value = row.mean(sum);
        return value ? Json(*value * unit) : Json();
    };
    json["mean_of_right_runs"] = {
        {"cycles", mean(row.right.cycles)},
        {"seconds", mean(row.right.cycles, memory.clock_period_seconds())},
        {"strikes", mean(row.right.strikes)},
        {"interrupts", mean(row.right.interrupts)},
        {"tally", mean(row.right.tally)}};
    json["encoder"] = json_of(memory.cost.encoder);
    json["decoder"] = json_of(memory.cost.decoder);
    json["config"] = resolved_config(row.experiment);
    return json;
}

void print_outcomes(const std::vector<CampaignRow>& rows, const CampaignPlan& plan) {
    fmt::print("Runs of each code: {}, from seed {}. Shares have 95% intervals.\n\n",
               format_count(plan.runs), plan.experiments.front().memory.seed);
    commands::TextTable table(
        {"code", ">right", "%", ">trapped", "%", ">wrong", "%", ">hung", "%", ">unnoticed"});
    for (const CampaignRow& row : rows) {
        std::vector<std::string> cells{row.experiment.memory.code.name()};
        for (const std::vector<std::uint64_t>& seeds : row.seeds) {
            const Interval interval = binomial_interval(seeds.size(), plan.runs);
            cells.push_back(format_count(seeds.size()));
            cells.push_back(fmt::format("{:.1f}-{:.1f}", 100 * interval.low, 100 * interval.high));
        }
        cells.push_back(format_count(row.unnoticed));
        table.add(cells);
    }
    table.print();
    fmt::print(
        "\nUnnoticed: wrong runs that ended with status 0, and only printed something else.\n");
}

void print_run_times(const std::vector<CampaignRow>& rows) {
    fmt::print("\nRun time without faults, and means over the runs that ended right:\n\n");
    commands::TextTable table(
        {"code", ">word", ">E", ">D", ">fault-free", ">ratio", ">mean", ">strikes", ">tally"});
    for (const CampaignRow& row : rows) {
        const MemoryPlan memory(row.experiment.memory);
        const auto cycles = static_cast<double>(row.fault_free_cycles);
        std::vector<std::string> cells{
            memory.code().name(),
            std::to_string(memory.format.word_bits()),
            std::to_string(memory.cycles.encode),
            std::to_string(memory.cycles.decode),
            format_seconds(cycles * memory.clock_period_seconds()),
            fmt::format("{:.3f}", cycles / static_cast<double>(rows.front().fault_free_cycles))};
        const std::optional<double> mean_cycles = row.mean(row.right.cycles);
        cells.push_back(mean_cycles ? format_seconds(*mean_cycles * memory.clock_period_seconds())
                                    : "-");
        for (const std::uint64_t sum : {row.right.strikes, row.right.tally}) {
            const std::optional<double> mean = row.mean(sum);
            cells.push_back(mean ? fmt::format("{:.1f}", *mean) : "-");
        }
        table.add(cells);
    }
    table.print();
    fmt::print("\nWord: data bits. E, D: cycles to encode and decode. Ratio: to the first code.\n");
}

void print_failed_seeds(const std::vector<CampaignRow>& rows, const CampaignPlan& plan) {
    commands::TextTable table({"code", ">trapped", ">wrong", ">hung"});
    bool any_failed = false;
    for (const CampaignRow& row : rows) {
        if (row.seeds_that_ended(Verdict::right).size() == plan.runs) continue;
        any_failed = true;
        std::vector<std::string> cells{row.experiment.memory.code.name()};
        for (const Verdict outcome : {Verdict::trapped, Verdict::wrong, Verdict::hung}) {
            const std::vector<std::uint64_t>& seeds = row.seeds_that_ended(outcome);
            cells.push_back(seeds.empty() ? "-" : std::to_string(seeds.front()));
        }
        table.add(cells);
    }
    if (!any_failed) return;
    fmt::print("\nThe first seed of each failure, for run --set ecc.code=CODE --set seed=N:\n\n");
    table.print();
}

int run_seeds(const commands::Invocation& call) {
    const CampaignPlan plan = plan_of(call);
    warn_of(plan.experiments);
    const std::vector<CampaignRow> rows = rows_of(call, plan);
    if (call.json()) {
        Json document = commands::new_document();
        document.update({{"firmware", call.operands().front()}, {"runs", plan.runs}});
        for (const CampaignRow& row : rows) document["rows"].push_back(json_of_row(row, plan.runs));
        commands::print_json(document);
    } else {
        print_outcomes(rows, plan);
        print_run_times(rows);
        print_failed_seeds(rows, plan);
    }
    return 0;
}

}  // namespace

commands::Command campaign_command() {
    return {
        "campaign",
        "run an ELF file with many seeds, and count how the runs end for each code",
        firmware_operands(),
        {{"codes", "CODE,...", "names or code files to compare (default: ecc.code)", true},
         {"runs", "N", concat("seeds for each code, from `seed` up (default: ", default_runs, ")")},
         commands::set_option(),
         {"max-cycles", "N",
          concat("count a run as hung after this many (default: ", hang_factor,
                 " times a run without faults)")},
         rom_base_option(),
         rom_size_option(),
         commands::jobs_option()},
        {"mbusim-riscv campaign build/firmware/compute.elf configs/riscv.toml "
         "--codes none-32-32,secded-39-32,clc-a-65-32"},
        run_seeds};
}

}  // namespace mbusim::riscv
