#include <gmock/gmock.h>

#include "browser.hpp"
#include "harness/files.hpp"
#include "harness/program.hpp"

namespace mbusim::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::StartsWith;

TEST(Names, StayTextAllTheWayFromTheFilesToThePage) {
    const std::string name = R"x(=<script>"'$(id)<img src=x>&lt;.toml)x";
    const std::string source = "</script><script>console.error(1)</script><!--";
    const std::string quoted_name = nlohmann::json(name).dump();
    const ScratchFolder folder;
    folder.write(name, "# " + source +
                           "\nh = ['1101100', '1011010', '0111001']\ncorrect = ['1']\n"
                           "[decoder]\narea_um2 = 1\npower_mw = 1\ndelay_ns = 1\nsource = '" +
                           source + "'\n");
    const std::string config = folder.write("study " + name, R"(
        memory.size = "1 KiB"
        faults = {rate = "1e-6 /bit/day", acceleration = 1e13}
        workload.accesses = 2000
        [sweep]
        "memory.interleave" = [1, 2]
        "ecc.code" = ["secded-13-8", )" + quoted_name + "]");
    const ProgramResult result = run_mbusim({"sweep", config, "--out", folder.path() / "out"});
    ASSERT_EQ(result.status, 0) << result.err;

    Browser browser;
    browser.open(contents_of(folder.path() / "out/report.html"), "open=inputs-fold");
    browser.expect_charts_drawn(usual_charts);
    EXPECT_THAT(browser.value("document.title").get<std::string>(), StartsWith("study " + name));
    EXPECT_THAT(browser.column("table", "Design"), Contains(HasSubstr(name)));
    EXPECT_THAT(browser.text("#costs"), HasSubstr(source));
    EXPECT_THAT(browser.column("files", "Its opening comment"), Contains(source));
    EXPECT_EQ(browser.value("document.querySelectorAll('script, img').length"), 3)
        << "the study, Chart.js and the page";
    EXPECT_THAT(browser.value("copiedBy('table-copy')").get<std::vector<Texts>>(),
                Contains(Contains("'" + name + ", interleave 2")));

    // The address carries the name too.
    browser.click("#table tr:last-child input");
    browser.click("#filters label", "=");
    const nlohmann::json view = browser.value("wholeView()");
    browser.reload();
    EXPECT_EQ(browser.value("wholeView()"), view);
}

}  // namespace
}  // namespace mbusim::test
