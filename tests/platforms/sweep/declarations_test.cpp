// What follows from the declaration of a result.
#include <sstream>

#include <mbusim/testbench/results.hpp>

#include "fixture.hpp"

namespace mbusim::test {
namespace {

using testbench::Result;

std::string row_of(const Result& result) {
    const std::string interval =
        result.interval_name.empty() ? "" : ", `" + result.interval_name + "`";
    return concat("| `", result.name, "`", interval, " |", result.unit.empty() ? "" : " ",
                  result.unit, " | ", result.meaning, " |");
}

void expect_documented(const std::string& heading, const std::vector<Result>& results) {
    std::istringstream page(contents_of(source_path("docs/results.md")));
    std::string documented;
    bool in_section = false;
    for (std::string line; std::getline(page, line);) {
        if (line.rfind("## ", 0) == 0) in_section = line == heading;
        if (in_section && line.rfind("| `", 0) == 0) documented += line + '\n';
    }
    std::string declared;
    for (const Result& result : results) declared += row_of(result) + '\n';
    EXPECT_TRUE(documented == declared) << heading << " needs these rows:\n" << declared;
}

Json study_in(const std::string& page) {
    const std::string start = "id=\"study\">";
    const std::size_t first = page.find(start) + start.size();
    return Json::parse(page.substr(first, page.find("</script>", first) - first));
}

TEST(Results, TheManualListsThoseOfRunAndLifetime) {
    expect_documented("## A run", testbench::run_results().results());
    expect_documented("## A lifetime estimate", testbench::lifetime_results().results());
}

TEST_F(Sweep, TheReportHasEachResultAsTheCsvDoesAndTheManualListsTheSweepsOwn) {
    configure("seed = [1, 2]");
    const CsvRow row = named_rows(results_of("out")).at(1);
    const Json study = study_in(contents_of(scratch.path() / "out/report.html"));
    const Json& point = study["points"][1];
    std::vector<Result> own;
    bool past_own = false;
    for (const Json& result : study["results"]) {
        const Json& holder =
            result["of_lifetime"] ? study["lifetimes"][point["lifetime"].get<int>()] : point;
        const Json& figure = holder["figures"][result["index"].get<int>()];
        const Json& value = figure.is_array() ? figure[0] : figure;
        const std::string& cell = row.at(result["name"]);
        EXPECT_EQ(value.is_string() ? Json(cell) : Json::parse(cell.empty() ? "null" : cell),
                  value);
        past_own = past_own || result["of_lifetime"];
        if (!past_own) own.push_back({result["name"], result["unit"], result["meaning"]});
    }
    EXPECT_GT(study["results"].size(), 40U);
    expect_documented("## A point of a sweep", own);
}

TEST_F(Sweep, TheReportKnowsWhichRunsWereAimed) {
    configure("faults.start = ['0 s', '1 us']");
    results_of("out");
    const Json points = study_in(contents_of(scratch.path() / "out/report.html"))["points"];
    EXPECT_FALSE(points[0].contains("aimed"));
    EXPECT_EQ(points[1]["aimed"], true);
}

TEST(Results, OneDeclarationGivesTheFieldAndTheRow) {
    struct Banks {
        std::uint64_t conflicts = 1234;
        double longest_wait = 2e-6;
    };
    testbench::ResultTable<Banks> table;
    table.add("banks.conflicts", "requests", "", &Banks::conflicts).row("x", "up to {banks.wait}");
    table.add("banks.wait", "seconds", "", &Banks::longest_wait);
    Json document = table.json_of({});
    EXPECT_EQ(json_text(document), R"({"banks":{"conflicts":1234,"wait":2e-06}})");

    const Result& conflicts = table.results()[0];
    EXPECT_EQ(text_of(conflicts, document), "1,234");
    EXPECT_EQ(note_of(conflicts, table.results(), document), "up to 2 us");
    document["banks"].erase("wait");
    EXPECT_EQ(note_of(conflicts, table.results(), document), "");
}

}  // namespace
}  // namespace mbusim::test
