#include "campaign_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mbusim/analysis/interval.hpp>
#include <mbusim/command_line/json_output.hpp>
#include <mbusim/command_line/terminal.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/text/quantity.hpp>

namespace mbusim::riscv {
namespace {

std::optional<double> mean_of_right_runs(const CampaignRow& row, std::uint64_t sum) {
    const std::size_t runs = row.seeds_that_ended(Outcome::right).size();
    if (runs == 0) return std::nullopt;
    return static_cast<double>(sum) / static_cast<double>(runs);
}

Json json_of_row(const CampaignRow& row, const Experiment& experiment, std::uint64_t runs) {
    constexpr std::size_t most_seeds_shown = 10;
    const MemoryPlan memory(experiment.memory);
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
        const std::optional<double> value = mean_of_right_runs(row, sum);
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
    json["config"] = resolved_config(experiment);
    return json;
}

void print_outcomes(const std::vector<CampaignRow>& rows, const CampaignPlan& plan) {
    fmt::print("Runs of each code: {}, from seed {}. Shares have 95% intervals.\n\n",
               format_count(plan.runs), plan.experiments.front().memory.seed);
    commands::TextTable table(
        {"code", ">right", "%", ">trapped", "%", ">wrong", "%", ">hung", "%", ">unnoticed"});
    for (std::size_t number = 0; number < rows.size(); ++number) {
        std::vector<std::string> cells{plan.experiments[number].memory.code.name()};
        for (const std::vector<std::uint64_t>& seeds : rows[number].seeds) {
            const Interval interval = binomial_interval(seeds.size(), plan.runs);
            cells.push_back(format_count(seeds.size()));
            cells.push_back(fmt::format("{:.1f}-{:.1f}", 100 * interval.low, 100 * interval.high));
        }
        cells.push_back(format_count(rows[number].unnoticed));
        table.add(cells);
    }
    table.print();
    fmt::print(
        "\nUnnoticed: wrong runs that ended with status 0, and only printed something else.\n");
}

void print_run_times(const std::vector<CampaignRow>& rows, const CampaignPlan& plan) {
    fmt::print("\nRun time without faults, and means over the runs that ended right:\n\n");
    commands::TextTable table(
        {"code", ">word", ">E", ">D", ">fault-free", ">ratio", ">mean", ">strikes", ">tally"});
    for (std::size_t number = 0; number < rows.size(); ++number) {
        const CampaignRow& row = rows[number];
        const MemoryPlan memory(plan.experiments[number].memory);
        const auto cycles = static_cast<double>(row.fault_free_cycles);
        std::vector<std::string> cells{
            memory.code().name(),
            std::to_string(memory.format.word_bits()),
            std::to_string(memory.cycles.encode),
            std::to_string(memory.cycles.decode),
            format_seconds(cycles * memory.clock_period_seconds()),
            fmt::format("{:.3f}", cycles / static_cast<double>(rows.front().fault_free_cycles))};
        const std::optional<double> mean_cycles = mean_of_right_runs(row, row.right.cycles);
        cells.push_back(mean_cycles ? format_seconds(*mean_cycles * memory.clock_period_seconds())
                                    : "-");
        for (const std::uint64_t sum : {row.right.strikes, row.right.tally}) {
            const std::optional<double> mean = mean_of_right_runs(row, sum);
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
    for (std::size_t number = 0; number < rows.size(); ++number) {
        if (rows[number].seeds_that_ended(Outcome::right).size() == plan.runs) continue;
        any_failed = true;
        std::vector<std::string> cells{plan.experiments[number].memory.code.name()};
        for (const Outcome outcome : {Outcome::trapped, Outcome::wrong, Outcome::hung}) {
            const std::vector<std::uint64_t>& seeds = rows[number].seeds_that_ended(outcome);
            cells.push_back(seeds.empty() ? "-" : std::to_string(seeds.front()));
        }
        table.add(cells);
    }
    if (!any_failed) return;
    fmt::print("\nThe first seed of each failure, for run --set ecc.code=CODE --set seed=N:\n\n");
    table.print();
}

}  // namespace

void print_campaign(const std::vector<CampaignRow>& rows, const CampaignPlan& plan) {
    print_outcomes(rows, plan);
    print_run_times(rows, plan);
    print_failed_seeds(rows, plan);
}

void print_campaign_as_json(const std::vector<CampaignRow>& rows, const CampaignPlan& plan,
                            const std::string& firmware_path) {
    Json document = commands::new_document();
    document["firmware"] = firmware_path;
    document["runs"] = plan.runs;
    for (std::size_t number = 0; number < rows.size(); ++number) {
        document["rows"].push_back(json_of_row(rows[number], plan.experiments[number], plan.runs));
    }
    commands::print_json(document);
}

}  // namespace mbusim::riscv
