// What the page says of a study whose figures are made up.
#include <gmock/gmock.h>

#include <set>

#include <mbusim/report/report.hpp>

#include "browser.hpp"
#include "made_up_study.hpp"

namespace mbusim::test {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

nlohmann::ordered_json five_designs() {
    auto study = study_of({"small", "large", "ideal"}, {1, 4});
    study["codes"][1]["decoder"]["basis"] = "synthesised";
    study["codes"][2]["upper_bound"] = true;
    add_point(study, {{0, 0, 0}, {500, 450, 550}, 1.0999});
    add_point(study, {{0, 1, 0}, {9, 7.999, 11.01}, 1.1});
    add_point(study, {{1, 0, 0}, {600, 590, 610}, 1.5});
    add_point(study, {{1, 1, 0}, {0, 0, 2.001e-9}, 1.5});
    add_point(study, {{2, 1, 0}, {1e-12, 1e-12, 1e-12}, 1.0});
    add_point(study, {{0, 0, 1}, {0, 0, 0}, 1.2});
    return study;
}

TEST(Page, ShowsIntervalsBoundsWarningsAndMissingFiguresForWhatTheyAre) {
    auto study = five_designs();
    study["warnings"] = {"mind the gap", "rm-32-16 took 9e-10 s", "rm-32-16 took 1,200 s",
                         "rm-32-8 took 3 s"};
    study["points"][1]["warnings"] = {0};
    study["points"][1]["run_warnings"] = {2};
    study["points"][3]["run_warnings"] = {1, 3};
    Browser browser;
    browser.open(render_report(study), "sort=FIT");
    browser.expect_charts_drawn(usual_charts);
    EXPECT_THAT(browser.text("#verdict"), StartsWith("3 of 5 designs are on the Pareto front"));
    // The design that is faster by a hair fails far more often.
    EXPECT_THAT(browser.texts(".card"),
                Contains(AllOf(HasSubstr("Least slowdown"), HasSubstr("small interleave 4"))));
    // Limits are rounded outwards.
    EXPECT_THAT(browser.column("table", "FIT"),
                ElementsAre("1e-12 1e-12 to 1e-12", "< 2.01e-9 none seen", "9 7.99 to 11.1",
                            "500 450 to 550", "600 590 to 610"));
    EXPECT_EQ(browser.column("table", "MTTF")[1], "> 5.7e13 years");
    EXPECT_EQ(browser.value("chartState('fit-cells').bounds"), 1);
    EXPECT_THAT(browser.column("table", "Slowdown"),
                ElementsAre("1.000×", "synth. 1.500×", "1.100×", "1.100×", "synth. 1.500×"));
    EXPECT_THAT(browser.column("table", "Power (mW)"), Each("not given"));
    EXPECT_EQ(browser.column("coverage", "2 cells")[0], "> 99.9% < 0.1% silent");
    const Texts names = browser.column("table", "Design");
    EXPECT_THAT(names[0], HasSubstr("upper bound"));
    EXPECT_THAT(names[2], HasSubstr("warning 1"));
    EXPECT_EQ(browser.text("#cards-warnings"), "warning 1 mind the gap");
    for (const std::string list : {"#compared-warnings", "#table-warnings"}) {
        EXPECT_THAT(
            browser.texts(list + " li"),
            ElementsAre("warning 1 mind the gap", "warning 2 rm-32-16 took 9e-10 to 1,200 s",
                        "warning 3 rm-32-8 took 3 s"));
    }

    browser.choose("memory.clock", "2 GHz");
    EXPECT_THAT(browser.column("table", "FIT"), ElementsAre("none possible"));
    EXPECT_EQ(browser.value("chartState('fit-cells').marks_outside"), 0);

    study["points"] = json::parse(R"([{"point": 0, "at": [0, 0, 0], "failure": "<img src=x>"}])");
    study["points_total"] = 1;
    browser.open(render_report(study));
    EXPECT_THAT(browser.text("body"),
                AllOf(HasSubstr("1 of 1 point failed"), HasSubstr("<img src=x>"),
                      HasSubstr("No point finished")));
}

TEST(Page, TakesBudgetsAsPeopleWriteThemAndMarksWhoMeetsThem) {
    auto study = five_designs();
    study["lifetimes"][1]["silent"] = {2, 1, 3};
    Browser browser;
    browser.open(render_report(study), "sort=FIT");
    // The mission lasts 1,000 hours, so that a probability of 1e-6 is 1 FIT.
    for (const auto& [typed, fit] : {std::pair{"5 FIT", "5"},
                                     {"1,000", "1,000"},
                                     {"0.1%", "1,000"},
                                     {"2e-5", "20"},
                                     {" 1,500.5fit", "1,500"},
                                     {"0.5 FIT", "0.5"}}) {
        browser.type("#budget", typed);
        EXPECT_THAT(browser.text("#verdict"), HasSubstr(std::string("of ") + fit + " FIT"))
            << typed;
    }
    for (const char* typed : {"few", "0,001", "1,00", "-1", "0", "100%", "0.1% FIT"}) {
        browser.type("#budget", typed);
        EXPECT_THAT(browser.text("#verdict"),
                    AllOf(HasSubstr("not understood"), Not(HasSubstr("FIT"))))
            << typed;
    }

    browser.type("#budget", "12 FIT");
    EXPECT_THAT(browser.text("#verdict"), AllOf(StartsWith("small, interleave 4 is the smallest"),
                                                HasSubstr("2 of 5 designs meet")));
    EXPECT_THAT(browser.column("table", "Budget"),
                ElementsAre("no circuit", "meets", "meets", "misses", "misses"));
    EXPECT_THAT(browser.column("table", "Front"), ElementsAre("", "yes", "yes", "", ""));
    browser.type("#silentBudget", "0.5 FIT");
    EXPECT_THAT(browser.text("#verdict"), StartsWith("large, interleave 4 is the smallest"));
    browser.type("#silentBudget", "off");
    browser.type("#budget", "10 FIT");
    EXPECT_EQ(browser.column("table", "Budget")[2], "too close to call");
    browser.type("#budget", "1e-10 FIT");
    EXPECT_THAT(browser.text("#verdict"),
                AllOf(StartsWith("No design"), HasSubstr("The closest is large, interleave 4")));
    EXPECT_THAT(browser.text("#doubts"), HasSubstr("For 1 design the budget lies within"));

    // Neither a rate without limit nor one for a period that is not kept meets anything.
    study["lifetimes"][0]["fit"][2] = nullptr;
    study["points"][1]["starved"] = true;
    browser.open(render_report(study), "sort=FIT&budget=1e6");
    EXPECT_THAT(browser.column("table", "Budget"),
                ElementsAre("no circuit", "meets", "not known", "too close to call", "meets"));
}

TEST(Page, FiltersReachTheFrontTheCardsAndTheTrendAndNoTwoCodesShareAColour) {
    Browser browser;
    browser.open(regular_page(14), "budget=20&colour=ecc.code&trend=memory.interleave");
    EXPECT_THAT(browser.text("#verdict"), StartsWith("code0, interleave 4"));
    browser.click("#filters label", "4");
    EXPECT_THAT(
        browser.text("#verdict"),
        AllOf(StartsWith("code4, interleave 2"),
              HasSubstr("The filters hide a smaller design that meets it: code0, interleave 4.")));
    EXPECT_EQ(browser.value("Chart.getChart('trend-fit').scales.x.getLabels()"), json({"1", "2"}));
    EXPECT_EQ(browser.value("chartState('trend-fit').marks"),
              2 * browser.texts("#trend-legend li").size());
    const Texts fronts = browser.column("compared", "Front");
    const std::size_t cards = browser.texts(".card").size();
    ASSERT_EQ(cards, 3U);
    for (std::size_t card = 0; card < cards; ++card) EXPECT_EQ(fronts.at(card), "yes");

    EXPECT_EQ(browser.texts("#legend li").back(), "●4 others");
    for (const std::string legend : {"legend", "over-time-legend", "trend-legend"}) {
        const Texts colours = browser.value("legendColours('" + legend + "')");
        EXPECT_GT(colours.size(), 3U);
        EXPECT_EQ(std::set(colours.begin(), colours.end()).size(), colours.size()) << legend;
    }
}

TEST(Page, LabelsTellNamesakesApartAndASavedChartNamesNoHiddenDesign) {
    auto study = study_of({"one", "other"}, {8});
    study["axes"][2] = {{"key", "scrub.period"}, {"role", "design"}, {"values", {"1 s", "1 h"}}};
    add_point(study, {{0, 0, 0}, {5, 4, 6}});
    add_point(study, {{0, 0, 1}, {500, 400, 600}});
    add_point(study, {{1, 0, 0}, {50, 40, 60}});
    Browser browser;
    browser.open(render_report(study), "A=one&A=1+s&B=one&B=1+h&C=other&C=1+s");
    EXPECT_THAT(browser.value("labelTexts('fit-cells')").get<Texts>(),
                testing::UnorderedElementsAre("A  one, 8-way, scrub 1 s",
                                              "B  one, 8-way, scrub 1 h", "C  other, 8-way"));
    browser.click("#filters label", "other");
    const std::string words = browser.value("savedBy('fit-cells')")["words"];
    EXPECT_THAT(words.substr(words.find("= other") + 7),
                AllOf(HasSubstr("B one, scrub 1 h"), Not(HasSubstr("other"))));
}

TEST(Page, TenThousandPointsAreAllDrawnAndCanBeSortedPagedAndFiltered) {
    Texts codes;
    std::vector<int> interleaves;
    for (int i = 0; i < 100; ++i) {
        codes.push_back("code" + std::to_string(i));
        interleaves.push_back(i + 1);
    }
    auto study = study_of(codes, interleaves);
    // Only the first ten gain by their interleaving, and the last one by all that it costs.
    for (int i = 0; i < 10'000; ++i) {
        const double fit = i < 10 ? 100 - i : i == 9999 ? 1 : 100 + i;
        add_point(study, {{i / 100, i % 100, 0}, {fit, fit, fit}, 1 + i * 1e-4});
    }
    Browser browser;
    browser.open(render_report(study));
    browser.expect_charts_drawn(usual_charts);
    EXPECT_EQ(browser.value("chartState('fit-slowdown').marks"), 10'000);
    EXPECT_LT(browser.value("document.querySelectorAll('*').length"), 5000)
        << "a row for each point would stall the browser";
    browser.click("#table th button", "FIT");
    EXPECT_EQ(browser.column("table", "FIT")[0], "1 1 to 1");
    browser.click("#page-Next");
    EXPECT_EQ(browser.column("table", "FIT")[0], "119 119 to 119");
    browser.click("#table th button", "FIT");
    EXPECT_THAT(browser.column("table", "FIT")[0], StartsWith("10,100 "));
    browser.click("#front-only");
    EXPECT_EQ(browser.column("table", "FIT").size(), 11U);
}

TEST(Page, NoTextCanEndItsScriptOrSpoilItsEncoding) {
    auto study = five_designs();
    study["title"] = "</script><!--<script>\xff";
    EXPECT_THAT(render_report(study),
                AllOf(HasSubstr("\\u003c/script>\\u003c!--\\u003cscript>\xef\xbf\xbd"),
                      Not(HasSubstr("<!--"))));
}

}  // namespace
}  // namespace mbusim::test
