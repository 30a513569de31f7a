#include <mbusim/text/words.hpp>

#include "fixture.hpp"

namespace mbusim::test {
namespace {

/// The lines of a page's fenced blocks of one language.
std::vector<std::string> fenced_lines(std::string_view page, const std::string& language) {
    std::vector<std::string> lines;
    for (bool inside = false; !page.empty();) {
        const std::string_view line = take_line(page);
        if (starts_with(line, "```")) {
            inside = line == "```" + language;
        } else if (inside) {
            lines.emplace_back(line);
        }
    }
    return lines;
}

TEST(NewCodeTutorial, RunsAsWrittenAndPrintsWhatItShows) {
    const ScratchFolder checkout;
    create_directory(checkout.path() / "build");
    create_symlink(build_path("mbusim"), checkout.path() / "build/mbusim");
    create_directory_symlink(source_path("configs"), checkout.path() / "configs");
    create_symlink(small_cells, checkout.path() / "cells.lib");

    const std::string page = contents_of(source_path("docs/tutorials/new-code.md"));
    std::string script;
    for (const std::string& line : fenced_lines(page, "sh")) {
        script += line + (starts_with(line, "build/mbusim cost") ? " --liberty cells.lib\n" : "\n");
    }
    const ProgramResult result = run_program({"sh", "-ec", script}, "", checkout.path());
    ASSERT_EQ(result.status, 0) << result.out << result.err;

    // Costs are those of one library and one Yosys, so only scripts/test-docs checks their tables.
    std::string shown = page;
    for (const char* start : {"```text\ndesign", "```text\ntailored"}) {
        const std::size_t costs = shown.find(start);
        shown.erase(costs, shown.find("```\n", costs) - costs);
    }
    for (const std::string& line : fenced_lines(shown, "text")) {
        EXPECT_THAT(result.out, testing::HasSubstr(line));
    }
    const std::filesystem::path work = checkout.path() / "build/new-code";
    EXPECT_THAT(contents_of(work / "mine.toml"), testing::HasSubstr("basis = \"synthesised\""));
    const std::string results = contents_of(work / "sweep/results.csv");
    EXPECT_THAT(results, testing::HasSubstr("mine"));
    EXPECT_THAT(results, testing::Not(testing::HasSubstr("estimate (gate count)")));
    EXPECT_GT(file_size(work / "sweep/report.html"), 0U);
}

}  // namespace
}  // namespace mbusim::test
