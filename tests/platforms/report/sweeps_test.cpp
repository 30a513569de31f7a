// The pages of real sweeps, against their results.csv.
#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <sstream>

#include <mbusim/report/report.hpp>
#include <mbusim/text/table_reader.hpp>

#include "browser.hpp"
#include "harness/files.hpp"
#include "harness/program.hpp"

namespace mbusim::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

/// By heading.
using Columns = std::map<std::string, Texts>;

Columns columns_of(const std::vector<Texts>& rows) {
    Columns columns;
    for (std::size_t row = 1; row < rows.size(); ++row) {
        for (std::size_t i = 0; i < rows[row].size(); ++i)
            columns[rows[0].at(i)].push_back(rows[row][i]);
    }
    return columns;
}

class PageOfASweep : public testing::Test {
protected:
    /// Runs a sweep, and opens its page with all points in order.
    void sweep(Texts arguments) {
        arguments.insert(arguments.begin(), {"sweep", "--out", out.path() / "out"});
        const ProgramResult result = run_mbusim(arguments);
        ASSERT_EQ(result.status, 0) << result.err;
        printed = result.out;
        std::vector<Texts> rows;
        std::istringstream lines(contents_of(out.path() / "out/results.csv"));
        for (std::string line; std::getline(lines, line);)
            split_row(line, ',', rows.emplace_back());
        csv = columns_of(rows);
        browser.open(contents_of(out.path() / "out/report.html"),
                     "sort=Point&allConditions=true&open=inputs-fold");
        table = columns_of(browser.value("copiedBy('table-copy')"));
    }

    void sweep_small_memory(const std::string& lines, Texts options = {}) {
        options.push_back(out.write("study.toml", R"(
            memory.size = "1 KiB"
            workload = {accesses = 300, gap_cycles = 2}
            faults = {rate = "1e-6 /bit/day", acceleration = 1e13, sizes = [9, 1]}
            )" + lines));
        sweep(options);
    }

    void expect_equal(const std::string& heading, const std::string& column) const {
        ASSERT_EQ(table.at(heading).size(), csv.at(column).size());
        const auto number = [](const std::string& cell) {
            return nlohmann::json::parse(cell.empty() ? "null" : cell);
        };
        for (std::size_t row = 0; row < csv.at(column).size(); ++row)
            EXPECT_EQ(number(table.at(heading)[row]), number(csv.at(column)[row])) << heading;
    }

    /// The page finds the front and the verdicts itself.
    void expect_same_standing() const {
        EXPECT_THAT(csv.at("pareto"), AllOf(Contains("true"), Contains("false")));
        for (std::size_t row = 0; row < csv.at("pareto").size(); ++row) {
            EXPECT_EQ(table.at("Front").at(row) == "yes", csv.at("pareto")[row] == "true") << row;
            const std::string& meets = csv.at("meets_budget")[row];
            if (meets.empty()) continue;
            EXPECT_EQ(table.at("Budget").at(row) == "meets", meets == "true") << row;
        }
    }

    ScratchFolder out;
    Browser browser;
    std::string printed;
    Columns csv;
    Columns table;
};

TEST_F(PageOfASweep, TheQuickStudyLeadsWithTheDesignThatTheReadmeShows) {
    sweep({source_path("configs/studies/quick.toml")});
    std::istringstream readme(contents_of(source_path("README.md")));
    std::string line;
    while (std::getline(readme, line) && line.find("$ build/mbusim sweep") != 0) continue;
    std::size_t quoted = 0;
    for (; std::getline(readme, line) && line != "```"; ++quoted) {
        if (line == "...") continue;
        EXPECT_THAT(printed, HasSubstr(line));
    }
    EXPECT_GT(quoted, 5U);

    EXPECT_THAT(browser.text("#verdict"),
                AllOf(StartsWith("secded-39-32, interleave 8 is the smallest"),
                      HasSubstr("22.8 FIT. This rests on a model of the strikes")));
    EXPECT_LT(browser.value("byId('sureness').getBoundingClientRect().bottom"), 850);
    browser.expect_charts_drawn(usual_charts);
    browser.expect_charts_drawn({"cycles"});
    for (const std::string chart : {"fit-cells", "fit-slowdown", "fit-interleave"}) {
        const nlohmann::json labels = browser.value("labelFaults('" + chart + "')");
        EXPECT_THAT(labels["faults"], testing::IsEmpty());
        EXPECT_EQ(labels["labelled"], labels["compared"]);
    }
    expect_same_standing();
    for (const auto& [heading, column] : {std::pair{"FIT", "fit.total"},
                                          {"FIT, high", "fit_interval.total.high"},
                                          {"FIT when idle", "idle_fit"},
                                          {"Evidence limit (FIT)", "evidence_fit"},
                                          {"SDC FIT", "fit.silent"},
                                          {"MTTF (hours)", "mttf_hours"},
                                          {"memory.interleave", "memory.interleave"},
                                          {"Slowdown", "slowdown"}}) {
        expect_equal(heading, column);
    }
    for (std::size_t row = 0; row < csv.at("fit.total").size(); ++row) {
        std::string shown = browser.column("table", "FIT").at(row);
        shown.erase(std::remove(shown.begin(), shown.end(), ','), shown.end());
        EXPECT_NEAR(std::stod(shown) / std::stod(csv.at("fit.total")[row]), 1, 0.005);
    }

    // The first design is point 2. Its sources add up to its FIT, and its cycles to its latencies.
    const auto figure = [&](const char* column) { return std::stod(csv.at(column)[2]); };
    double fit = 0;
    for (const auto& [heading, cells] : columns_of(browser.value("copiedBy('sources-copy')")))
        fit += heading.find(", FIT") != std::string::npos ? std::stod(cells[0]) : 0;
    EXPECT_NEAR(fit / figure("fit.total"), 1, 1e-6);
    EXPECT_NEAR(
        browser.value(
            "Chart.getChart('cycles').data.datasets.reduce((sum, {data}) => sum + data[0], 0)"),
        (figure("reads") * figure("read_latency.mean") +
         figure("writes") * figure("write_latency.mean")) /
            (figure("reads") + figure("writes")),
        1e-6);
    EXPECT_THAT(browser.column("radiation", "Test events"),
                testing::ElementsAre("8,356", "82,856", "none"));
    EXPECT_THAT(browser.text("#files"), HasSubstr("doi 10.5281/zenodo.8314389"));
    EXPECT_THAT(browser.value("byId('config').textContent").get<std::string>(),
                AllOf(HasSubstr("faults.source.1.name"), Not(HasSubstr("faults.source.name"))));

    EXPECT_THAT(browser.text("#doubts"), HasSubstr("Proving the budget would take 7"));
    browser.type("#budget", "5 FIT");
    EXPECT_THAT(browser.text("#verdict"),
                HasSubstr("while the workload runs. When idle it misses the budget, at 13 FIT"));
    EXPECT_THAT(browser.text("#doubts"), HasSubstr("Proving the budget would take at least 7"));
    browser.type("#budget", "100 FIT");
    EXPECT_THAT(browser.text("#doubts"), HasSubstr("Proving the budget would take at most 7"));
}

TEST_F(PageOfASweep, ItsFrontIsTheSweepsWithAreaPowerBuffersAndFoundPeriods) {
    sweep_small_memory(R"(
        array = {area = "0.8 um2/cell", leakage = "1 nW/cell", read_energy = "4 pJ/cell", write_energy = "4 pJ/cell"}
        memory.write_cycles = 4
        scrub.period = "auto"
        [sweep]
        "ecc.code" = ["parity-33-32", "secded-39-32", "secded-22-16", "dected-45-32"]
        "memory.interleave" = [2, 4]
        "controller.write_buffer" = [0, 4]
        "mission.budget" = ["1e-3 FIT", 1e-6])");
    expect_same_standing();
    expect_equal("Area (mm²)", "cost.area_mm2");
    expect_equal("Power (mW)", "cost.power_mw.total");
    expect_equal("Scrub period (s)", "scrub_period_seconds");
    browser.expect_charts_drawn({"fit-power"});
    EXPECT_THAT(browser.text(".card"), StartsWith("Least area"));
    EXPECT_EQ(browser.column("power", "Leakage (mW)").at(0), "0.009984") << "256 words of 39 cells";
    EXPECT_THAT(browser.text("#doubts"), HasSubstr("Under 2 of the sweep's 2 sets of conditions"));
    EXPECT_THAT(browser.text("#inputs"), HasSubstr("budget = 1e-3 FIT"));
    for (std::size_t row = 0; row < csv.at("seconds").size(); ++row) {
        const double millijoules =
            std::stod(csv.at("cost.power_mw.total")[row]) * std::stod(csv.at("seconds")[row]);
        EXPECT_NEAR(std::stod(table.at("Workload energy (µJ)")[row]) / millijoules, 1e3, 1e-6);
    }
    EXPECT_THAT(browser.texts(".card"),
                Contains(AllOf(HasSubstr("Least power"), HasSubstr("a slower design draws less"))));
    browser.print();  // its tables are the widest

    sweep_small_memory(R"(
        memory.write_cycles = 4
        [sweep]
        "ecc.code" = ["secded-39-32", "secded-22-16", "pcosa-64-16"]
        "controller.write_buffer" = [0, 4]
        "scrub.period" = ["20 us", "1 s", "1 day"]
        "scrub.policy" = ["fixed", "idle"])",
                       {"--set=mission.budget=1e9 FIT"});
    const std::string smallest =
        browser.value("String(matching('.card input')[0].id.split('-').pop())");
    EXPECT_THAT(printed, HasSubstr("meets the budget is point " + smallest + ":"));
    expect_same_standing();
    EXPECT_THAT(browser.text("#compared"), HasSubstr("reconstruction"));
    browser.click("#every-result summary");
    EXPECT_THAT(browser.column("figures", "Result"),
                Contains("strikes random strikes and chosen upsets"));
    EXPECT_THAT(browser.text("select[name=Cost]"),
                AllOf(Not(HasSubstr("_")), Not(HasSubstr("Read latency, mean"))));
    browser.choose("Cost", "Write backs (words)");
    browser.expect_charts_drawn({"trend-cost"});
}

TEST_F(PageOfASweep, ItSaysWhenEventsProveTheBudgetAndWhenOnlyTheWorkloadMeetsIt) {
    sweep_small_memory(R"(
        scrub.period = "1 day"
        mission = {load = "workload", budget = "100 FIT"}
        [sweep]
        "ecc.code" = ["secded-39-32", "dected-45-32"]
        "memory.interleave" = [2]
        "faults.observed" = [1e6, 1e3])");
    EXPECT_THAT(csv.at("evidence.proves_budget"),
                testing::ElementsAre("true", "false", "true", "false"));
    EXPECT_THAT(browser.text("#verdict"), HasSubstr("The test events prove that, "));
    EXPECT_THAT(browser.text("#doubts"),
                AllOf(HasSubstr("prove it for 2 designs"), HasSubstr("the smallest design meets")));
    browser.choose("faults.observed", "1000");
    EXPECT_THAT(browser.text("#verdict"), HasSubstr("tests alone cannot prove"));

    const double between = std::stod(csv.at("idle_fit")[0]) / 2;
    ASSERT_LT(std::stod(csv.at("fit_interval.total.high")[1]), between);
    browser.type("#budget", nlohmann::json(between).dump() + " FIT");
    EXPECT_THAT(browser.text(".card"), AllOf(HasSubstr("secded"), HasSubstr("misses")));
    EXPECT_THAT(browser.text("#doubts"), HasSubstr("the smallest design misses the budget"));
}

TEST_F(PageOfASweep, ThatOfOneHalfHasOnlyItsFiguresAndPicturesShowWhatDefeatsADesign) {
    const std::string lists = "ecc.code = 'secded-39-32'\nsweep.memory.interleave = [1, 2]";
    sweep_small_memory(lists, {"--only=run"});
    EXPECT_THAT(browser.text("main"),
                AllOf(HasSubstr("MB/s"), Not(HasSubstr("SDC FIT")), Not(HasSubstr("NaN"))));
    sweep_small_memory(lists, {"--only=lifetime", "--set=faults.shape=burst"});
    EXPECT_THAT(browser.text("main"),
                AllOf(HasSubstr("SDC FIT"), Not(HasSubstr("MB/s")), Not(HasSubstr("NaN"))));
    EXPECT_THAT(browser.texts("#strikes > div"),
                testing::ElementsAre(
                    AllOf(HasSubstr("interleave 2"),
                          HasSubstr("corrected about 10% of strikes; 2 cells in 2 codewords"),
                          HasSubstr("none in 2,000 sampled strikes")),
                    AllOf(HasSubstr("interleave 1"),
                          HasSubstr("Commonest failure flagged (DUE) at about 9"),
                          HasSubstr("2 cells in 1 codeword"))));
    EXPECT_EQ(browser.value("matching('.defeating .flipped').length"), 2);
}

TEST_F(PageOfASweep, CountsSourcesOnceAndKeepsTheRunsWarningsAndMissingAreasOffTheAnswer) {
    out.write("priced.toml", "array.area = '0.8 um2/cell'");
    out.write("unpriced.toml", "mission.duration = '2 years'");
    sweep({out.write("study.toml", R"(
        memory.size = "1024 b"
        workload.accesses = 100
        faults.source = [{name = "protons", rate = "1e-9 /bit/day"}, {name = "ions", rate = "1e-10 /bit/day"}]
        mission.budget = "1e6 FIT"
        [[mission.phase]]
        name = "belt"
        share = 0.1
        source = [{name = "protons", rate = "1e-8 /bit/day"}, {name = "ions", rate = "1e-10 /bit/day"}]
        [sweep]
        extends = ["priced.toml", "unpriced.toml"]
        "ecc.code" = ["secded-39-32", "dected-45-32"])")});
    EXPECT_THAT(browser.text("#facts"), HasSubstr("2 sources and 1 mission phase"));
    EXPECT_THAT(browser.text("#verdict"), HasSubstr("no test events are given"));
    EXPECT_THAT(browser.text("#cards-warnings"),
                AllOf(HasSubstr("a small b often means bits"), Not(HasSubstr("no strike fell"))));
    EXPECT_THAT(browser.texts("#warnings li"), Contains(HasSubstr("no strike fell")).Times(1));
    // Only the designs under these conditions have an area.
    EXPECT_THAT(printed, HasSubstr("slowdown, cells and interleaving"));
    EXPECT_THAT(browser.text(".card"), HasSubstr("Fewest cells"));
}

TEST_F(PageOfASweep, AFolderThatRecordsNoBudgetsKeepsItsVerdictsWhenItSweepsFiles) {
    const auto open_as_released = [&](const std::string& second_file) {
        out.write("first.toml", "");
        out.write("second.toml", second_file);
        sweep_small_memory(R"(
            mission.budget = "1e3 FIT"
            scrub.period = "1 s"
            [sweep]
            extends = ["first.toml", "second.toml"]
            "memory.interleave" = [4]
            "ecc.code" = ["parity-33-32", "secded-39-32"])");
        auto study = nlohmann::ordered_json::parse(
            browser.value("byId('study').textContent").get<std::string>());
        study["provenance"] = nlohmann::ordered_json::object();
        for (auto& lifetime : study["lifetimes"]) lifetime.erase("budget_fit");
        browser.open(render_report(study), "sort=Point&allConditions=true");
        table = columns_of(browser.value("copiedBy('table-copy')"));
        expect_same_standing();
        EXPECT_THAT(browser.text("#verdict"), HasSubstr("meets the budget of 1,000 FIT"));
    };
    open_as_released("controller.write_buffer = 4");
    open_as_released("mission.budget = '1e9 FIT'");
    browser.choose("extends", "second.toml");
    EXPECT_THAT(browser.text("#verdict"),
                AllOf(StartsWith("parity-33-32"), HasSubstr("does not record")));
}

TEST_F(PageOfASweep, AReleasedFolderOpensAndSaysWhatItLacks) {
    std::filesystem::copy(source_path("tests/release/files/study"), out.path() / "out",
                          std::filesystem::copy_options::recursive);
    sweep({"--collect"});
    browser.expect_charts_drawn(usual_charts);
    expect_equal("FIT", "fit.total");
    EXPECT_THAT(browser.text("body"),
                AllOf(HasSubstr("another build of mbusim"), HasSubstr("stored no pictures"),
                      Not(HasSubstr("NaN")), Not(HasSubstr("undefined"))));
}

}  // namespace
}  // namespace mbusim::test
