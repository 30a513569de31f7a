// What a reader does with the page: going back, sharing, choosing, typing, copying and printing.
#include <gmock/gmock.h>

#include <algorithm>
#include <sstream>

#include <mbusim/report/report.hpp>

#include "browser.hpp"
#include "harness/program.hpp"
#include "made_up_study.hpp"

namespace mbusim::test {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

std::size_t lines_with(const std::string& text, const std::string& part) {
    std::istringstream lines(text);
    std::size_t count = 0;
    for (std::string line; std::getline(lines, line);)
        count += line.find(part) != std::string::npos ? 1 : 0;
    return count;
}

TEST(Reader, GetsTheSameViewAfterBackAfterAReloadAndFromALink) {
    const std::string page = regular_page(9);
    Browser browser;
    browser.open(page);
    std::vector<json> views{browser.value("wholeView()")};
    const auto note_view = [&] {
        views.push_back(browser.value("wholeView()"));
        EXPECT_NE(views.back(), views[views.size() - 2]) << "step " << views.size() - 1;
    };
    browser.choose("memory.clock", "2 GHz");
    note_view();
    browser.type("#budget", "50 FIT");
    note_view();
    for (const char* control : {"#table tr:nth-child(3) input", "#filter-1-0", "#all-conditions",
                                "#sort-0", "#page-Next", "#inputs-summary"}) {
        browser.click(control);
        note_view();
    }
    for (const auto& [name, option] :
         {std::pair{"Colour by", "memory.interleave"}, {"Key", "memory.clock"}}) {
        browser.choose(name, option);
        note_view();
    }
    const std::string link = browser.value("location.hash.slice(1)");

    browser.reload();
    EXPECT_EQ(browser.value("wholeView()"), views.back());
    for (std::size_t step = views.size() - 1; step-- > 0;) {
        browser.back();
        EXPECT_EQ(browser.value("wholeView()"), views[step]) << "back to step " << step;
    }
    browser.forward();
    EXPECT_EQ(browser.value("wholeView()"), views[1]);

    // Back from another page, the browser would put its own memory of the controls into them.
    const std::string here = browser.value("location.href");
    browser.open(page, link);
    EXPECT_EQ(browser.value("wholeView()"), views.back());
    browser.back_to_earlier_page();
    EXPECT_EQ(browser.value("location.href"), here);
    EXPECT_EQ(browser.value("wholeView()"), views[1]);

    // A link names values, so it outlives the sweep's growing; and what is gone is not passed over.
    browser.open(regular_page(12), "C=code7&C=2&D=code99&D=2&memory.clock=3+GHz&page=x");
    EXPECT_THAT(browser.column("compared", "Design"), ElementsAre("Ccode7 interleave 2"));
    EXPECT_THAT(browser.text("#address-notice"), AllOf(HasSubstr("code99"), HasSubstr("3 GHz")));
}

TEST(Reader, ChoosesJustTheDesignsThatAreClickedAndTheirLettersStay) {
    Browser browser;
    browser.open(regular_page(4));
    const auto compared = [&] { return browser.column("compared", "Design"); };
    EXPECT_EQ(compared().at(0), "1code3 interleave 4");
    for (const char* design : {"code0, interleave 1", "code3, interleave 4", "code1, interleave 2"})
        browser.click_point("fit-cells", design);
    EXPECT_THAT(compared(),
                ElementsAre("Acode0 interleave 1", "Bcode3 interleave 4", "Ccode1 interleave 2"));
    browser.click_point("fit-slowdown", "code0, interleave 1");
    EXPECT_THAT(compared(), ElementsAre("Bcode3 interleave 4", "Ccode1 interleave 2"));

    browser.click("#filters label", "code3");
    browser.click_point("fit-cells", "code2, interleave 1");
    EXPECT_THAT(compared(),
                ElementsAre("Acode2 interleave 1", "Bcode3 interleave 4", "Ccode1 interleave 2"));
    EXPECT_THAT(browser.texts("#chosen li")[1], HasSubstr("hidden by the filters"));

    const std::string unticked = "#table input:not(:checked)";
    for (int more = 0; more < 5; ++more) browser.click(unticked);
    const Texts eight = compared();
    EXPECT_EQ(eight.size(), 8U);
    browser.click(unticked);
    EXPECT_EQ(compared(), eight);
    EXPECT_EQ(browser.texts("#table input:checked").size(), 7U);
    EXPECT_THAT(browser.text("#status"), HasSubstr("Remove one first"));
    browser.click("#clear");
    EXPECT_EQ(compared().at(0), "1code2 interleave 4");

    auto twins = study_of({"one"}, {1, 2});
    add_point(twins, {{0, 0, 0}, {5, 4, 6}});
    add_point(twins, {{0, 1, 0}, {5, 4, 6}});
    add_point(twins, {{0, 0, 1}, {5, 4, 6}});
    browser.open(render_report(twins));
    for (const std::string design : {"one, interleave 2", "one, interleave 1"}) {
        browser.click_point("fit-cells", design);
        browser.click(".twins button", "Compare " + design);
    }
    EXPECT_THAT(compared(), ElementsAre("Aone interleave 2", "Bone interleave 1"));
    browser.choose("memory.clock", "2 GHz");
    EXPECT_THAT(browser.texts("#chosen li")[0], HasSubstr("no result under these conditions"));
}

TEST(Reader, FindsNoLabelBesideAnotherDesignsPointAndOnAPhoneKeepsTheNames) {
    Browser browser;
    for (const auto& [codes, choice] :
         {std::pair{3, ""},
          {12, "A=code5&A=2&B=code6&B=2&C=code5&C=1&D=code0&D=1&E=code11&E=4&F=code7&F=2"}}) {
        browser.open(regular_page(codes), choice);
        for (const int width : {1360, 900, 390}) {
            browser.resize(width);
            for (const std::string chart : {"fit-cells", "fit-slowdown", "fit-interleave"}) {
                SCOPED_TRACE(chart + " of " + std::to_string(codes) + " at " +
                             std::to_string(width));
                const json labels = browser.value("labelFaults('" + chart + "')");
                EXPECT_THAT(labels["faults"], IsEmpty());
                EXPECT_EQ(labels["labelled"], labels["compared"]);
            }
        }
    }
    browser.expect_charts_drawn(usual_charts);
    EXPECT_LT(browser.value("matching('.card')[0].getBoundingClientRect().bottom"), 850);
    EXPECT_GT(browser.value("matching('#table .scroll')[0].scrollLeft = 400"), 0);
    EXPECT_NEAR(browser.value("matching('#table td')[0].getBoundingClientRect().left"), 12, 1);
    EXPECT_LT(browser.value("matching('#table td')[1].getBoundingClientRect().left"), 0);
}

TEST(Reader, WorksByKeyboardAndKeepsFocusAndPosition) {
    Browser browser;
    browser.open(regular_page(9));
    const auto tab_to = [&](const std::string& id) {
        for (int presses = 0; presses < 60 && browser.value("document.activeElement.id") != id;
             ++presses)
            browser.press("Tab");
        ASSERT_EQ(browser.value("document.activeElement.id"), id);
    };
    const auto press_in_place = [&](const std::string& key) {
        const json before = browser.value("focusState()");
        browser.press(key);
        const json after = browser.value("focusState()");
        EXPECT_EQ(after["id"], before["id"]);
        EXPECT_NEAR(after["top"], before["top"], 1) << before;
    };
    tab_to("choice-memory.clock");
    press_in_place("ArrowDown");
    EXPECT_THAT(browser.text("#facts"), HasSubstr("2 GHz"));
    tab_to("filter-0-summary");
    browser.press("Enter");
    tab_to("filter-0-0");
    press_in_place(" ");
    browser.press("Escape");
    EXPECT_EQ(browser.value("document.activeElement.id"), "filter-0-summary");
    EXPECT_THAT(browser.texts(".menu"), ElementsAre("8 of 9"));

    tab_to("page-Next");
    press_in_place("Enter");
    press_in_place("Enter");
    EXPECT_THAT(browser.text("#pager"), HasSubstr("21 to 24 of 24"));
    tab_to("sort-2");
    press_in_place("Enter");
    // This takes rows out of every table above.
    tab_to("choose-table-53");
    press_in_place(" ");
    EXPECT_THAT(browser.column("compared", "Design"), ElementsAre("Acode8 interleave 4"));
}

TEST(Reader, CopiesWholeTablesAndSavesChartsWithTheirLegends) {
    Browser browser;
    browser.open(regular_page(9), "sort=Point&budget=20&A=code1&A=2");
    const std::vector<Texts> rows = browser.value("copiedBy('table-copy')");
    ASSERT_EQ(rows.size(), 28U) << "not only the page that is shown";
    const auto cell = [&](const std::string& heading) {
        return rows[1].at(static_cast<std::size_t>(
            std::find(rows[0].begin(), rows[0].end(), heading) - rows[0].begin()));
    };
    EXPECT_THAT(rows, testing::Each(testing::SizeIs(rows[0].size())));
    EXPECT_THAT((Texts{cell("Design"), cell("Budget"), cell("FIT"), cell("FIT, low"),
                       cell("Slowdown"), cell("Area (mm²)")}),
                ElementsAre("code0, interleave 1", "misses", "100000", "90000", "1", ""));

    const json saved = browser.value("savedBy('fit-cells')");
    EXPECT_EQ(saved["name"], "fit-cells.png");
    EXPECT_THAT(
        saved["words"].get<std::string>(),
        AllOf(HasSubstr("code8"), HasSubstr("Pareto front"), HasSubstr("A code1, interleave 2"),
              HasSubstr("budget of 20 FIT"), HasSubstr("1 GHz")));
    EXPECT_GT(saved["coloured_pixels"], 1000);
    EXPECT_GT(saved["height"], saved["chart_height"]);
}

TEST(Reader, PrintsADocumentWithEveryRowAndHeadingAndNoChartOnAnother) {
    Browser browser;
    browser.resize(390);
    browser.open(regular_page(14), "budget=20&hide.ecc.code=code13");
    const json on_screen = browser.value("wholeView()");

    const std::string pdf = browser.print();

    EXPECT_EQ(browser.value("wholeView()"), on_screen);

    EXPECT_THAT(run_program({"pdfinfo", pdf}).out, HasSubstr("(A4)"));

    const std::string text = run_program({"pdftotext", "-layout", pdf, "-"}).out;
    EXPECT_THAT(text, AllOf(HasSubstr("without ecc.code = code13"), Not(HasSubstr("Copy table"))));
    // Chromium prints a chart as drawing and text.
    for (const char* axis :
         {"Stored cells for each data bit", "Codewords interleaved", "Mean latency (cycles)"})
        EXPECT_THAT(text, HasSubstr(axis));
    std::size_t place = 0;
    for (const char* heading :
         {"The answer", "How sure that is", "Inputs and their sources", "Codec circuits",
          "Assumptions", "Results", "Limits", "All points"}) {
        place = text.find(heading, place);
        ASSERT_NE(place, std::string::npos) << heading;
    }
    const std::string table = text.substr(place, text.find("Their costs") - place);
    EXPECT_EQ(lines_with(table, "interleave"), 39U);
    Texts pages;
    std::istringstream stream(table);
    for (std::string page; std::getline(stream, page, '\f');) {
        if (page.find("interleave") != std::string::npos) pages.push_back(page);
    }
    EXPECT_GE(pages.size(), 2U);
    EXPECT_THAT(pages,
                testing::Each(AllOf(HasSubstr("Budget"), HasSubstr("SDC FIT"), HasSubstr("MTTF"))));
}

}  // namespace
}  // namespace mbusim::test
