#include <map>
#include <set>

#include <mbusim/config/settings.hpp>
#include <mbusim/faults/step_law.hpp>
#include <mbusim/faults/strike_model.hpp>

#include "harness/command.hpp"
#include "harness/saved_ways.hpp"

namespace mbusim::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class Events : public CommandTest {
protected:
    FaultConfig faults_of(const std::vector<std::string>& keys = {}) const {
        return load_memory_config(folder.write("use.toml", "[faults]\nshapes = 'part.toml'\n"),
                                  keys)
            .faults;
    }
};

TEST(StepLaw, ListsWhatItDraws) {
    const StepLaw law({{0, 1, 6}, {2, 1, 2}, {1, 0, 1}, {0, 1, 1}});
    const std::vector<WeightedShape> pairs = law.grow_all({{burst_shape(1)}});
    std::map<std::vector<std::string>, double> chances;
    for (const auto& [shape, chance] : pairs) chances[picture_of(shape)] = chance;
    using Picture = std::vector<std::string>;
    const auto near = [](double chance) { return testing::DoubleNear(chance, 1e-12); };
    EXPECT_THAT(chances,
                testing::UnorderedElementsAre(testing::Pair(Picture{"#", "#"}, near(0.7)),
                                              testing::Pair(Picture{"##"}, near(0.1)),
                                              testing::Pair(Picture{"#..", "..#"}, near(0.1)),
                                              testing::Pair(Picture{"..#", "#.."}, near(0.1))));

    constexpr int draws = 40'000;
    std::map<Shape, double> drawn;
    Random random(1, Stream::test_vectors);
    for (int draw = 0; draw < draws; ++draw) ++drawn[law.grow(4, random)];
    for (const auto& [shape, chance] : law.grow_all(law.grow_all(pairs))) {
        EXPECT_NEAR(drawn[shape], chance * draws, 1 + 4.5 * std::sqrt(chance * draws));
    }
}

TEST_F(Events, AListBecomesPatternsHoweverItWasSaved) {
    const std::string list =
        "run,event,x,y\na,1,10,5\na,2,7,7\na,1,12,6\nb,1,0,0\nb,2,100,3\nb,2,102,4\nb,3,-4,9\nb,3,-"
        "4,8\n";
    for (const auto& [way, bytes] : ways_to_save_table(list)) {
        folder.write("a.csv", bytes);
        const json found = json_of("events a.csv --out part.toml");
        EXPECT_EQ(found["events"], 5) << way;
        EXPECT_EQ(found["cells"], 8) << way;
        EXPECT_EQ(found["sizes"], json({2, 3})) << way;
    }
    const FaultConfig faults = faults_of();
    EXPECT_EQ(faults.shape, ShapeKind::patterns);
    EXPECT_EQ(faults.observed, 5U);
    ASSERT_EQ(faults.patterns.size(), 3U);
    EXPECT_THAT(picture_of(faults.patterns[1].shape), testing::ElementsAre("#..", "..#"));
    EXPECT_EQ(faults.patterns[1].weight, 2);
    EXPECT_EQ(json_of("events a.csv a.csv")["sizes"], json({4, 6}));

    // A key beside the file, or above it, goes before the file's.
    EXPECT_EQ(faults_of({"faults.observed=off"}).observed, std::nullopt);
    const FaultConfig grown = faults_of({"faults.steps=[[0, 1, 1]]"});
    EXPECT_EQ(grown.shape, ShapeKind::cluster);
    EXPECT_THAT(grown.sizes, testing::ElementsAre(2, 3));
    EXPECT_THAT(run("rate use.toml --set faults.sizes=[1]").err,
                HasSubstr("replaces the shapes that observed = 5"));
    folder.write("part.toml", "[faults]\n\nsizes = [1, 1]\nsteps = [[0, 0, 1]]\n");
    expect_refused("run use.toml",
                   "use.toml:2: faults.shapes: part.toml:4: faults.steps: the step [0, 0] leads to "
                   "no other cell");
}

TEST_F(Events, CellsOfOneRoundWithinReachAreOneEvent) {
    folder.write("a.csv", "x,y,round\n0,0,1\n3,3,1\n0,6,1\n7,3,1\n7,4,2\n50,50,2\n50,50,2\n");
    EXPECT_EQ(json_of("events a.csv")["sizes"], json({3, 0, 1}));
    EXPECT_EQ(json_of("events a.csv --reach 4")["sizes"], json({2, 0, 0, 1}));
    EXPECT_EQ(json_of("events a.csv --reach 2")["sizes"], json({6}));
    EXPECT_THAT(run("events a.csv").err, HasSubstr("1 of the cells are listed again"));
    // The rounds have two events each, and 48 cells lie within reach of one.
    EXPECT_NEAR(json_of("events a.csv --size 1KiB")["false_pairs"], 2 * 48.0 / 8192, 1e-12);
}

/// Independent flips on a square.
std::string scattered(int flips, std::uint64_t side) {
    Random random(2, Stream::test_vectors);
    std::string table = "x,y\n";
    for (int flip = 0; flip < flips; ++flip)
        table += concat(random.below(side), ',', random.below(side), '\n');
    return table;
}

TEST_F(Events, ALogTooDenseToGroupSaysSo) {
    folder.write("a.csv", scattered(3000, 2000));
    const json found = json_of("events a.csv");
    EXPECT_NEAR(found["false_pairs"], 3000 - found["events"].get<double>(), 20);
    EXPECT_THAT(found["warnings"].dump(), HasSubstr("too dense"));
    folder.write("part.toml", "kept");
    for (const std::uint64_t side : {200, 60}) {
        folder.write("a.csv", scattered(3000, side));
        expect_refused("events a.csv --out part.toml", "too dense");
    }
    EXPECT_EQ(contents_of(folder.path() / "part.toml"), "kept");
}

/// A part of 8-bit words, in which each event is a cell and that cell's XOR with some values.
std::string logical_log(std::uint64_t bits,
                        const std::vector<std::pair<int, std::vector<std::uint64_t>>>& kinds) {
    Random random(3, Stream::test_vectors);
    std::string log = "Address,Content,Pattern\n";
    for (const auto& [events, others] : kinds) {
        for (int event = 0; event < events; ++event) {
            const std::uint64_t first = random.below(bits);
            const auto add = [&](std::uint64_t cell) {
                log += concat(cell / 8, ',', 0x55 ^ 1 << cell % 8, ",0x55\n");
            };
            add(first);
            for (const std::uint64_t other : others) add(first ^ other);
        }
    }
    return log;
}

TEST_F(Events, InALogicalLogRepeatedXorsMarkNeighbours) {
    for (const std::uint64_t bits : {1 << 21, 1 << 26}) {
        const std::uint64_t far = bits / 2 + 0x800;
        folder.write("a.csv", logical_log(bits, {{60, {}},
                                                 {12, {0x800}},
                                                 {9, {far}},
                                                 {2, {0x800, far, 0x800 ^ far}},
                                                 {1, {0x21}}}));
        const std::string line =
            concat("events a.csv --word-bits 8 --out part.toml --size ", bits / 8);
        const json found = json_of(line);
        // One pair is too rare to tell from chance, and the two squares are not joined.
        EXPECT_EQ(found["sizes"], json({62, 21, 0, 2})) << bits;
        EXPECT_EQ(found["neighbours"][0], json({{"value", 0x800}, {"pairs", 16}}));
        EXPECT_NEAR(found["false_pairs"],
                    112 * 111 / 2.0 * static_cast<double>(found["neighbours"].size()) /
                        static_cast<double>(bits),
                    1e-12);
        EXPECT_THAT(found["warnings"].dump(), HasSubstr("shapes need coordinates"));
        EXPECT_THAT(faults_of().sizes, testing::ElementsAre(62, 21, 0, 2));
        EXPECT_EQ(faults_of().observed, 85U);
        EXPECT_EQ(json_of(line + " --neighbours 0x21,0x800")["sizes"], json({78, 17}));
    }
    expect_refused("events a.csv", "give --size");
    expect_refused("events a.csv --size 1MiB", "lies outside the part");
    expect_refused("events a.csv --size 8MiB --model", "shapes need coordinates");
    folder.write("a.csv", logical_log(1 << 16, {{2000, {}}}));
    EXPECT_THAT(run("events a.csv --size 8KiB").err, HasSubstr("too dense"));
}

TEST_F(Events, BadListsAreRefusedWithTheirPlace) {
    const auto refused = [&](const std::string& table, const std::string& cause) {
        folder.write("a.csv", table);
        expect_refused("events a.csv", cause);
    };
    refused("x,y,event\n", "there is no flipped cell");
    refused("x,y,event\n1,2,1\n3,4", "a.csv:3: the row has no event");
    refused("x,y,event\n1,2,1.0\n9,9,NaN\n",
            "a.csv:3: the column \"event\" mixes numbers and other text");
    refused("x,y,cluster\n1,2,-1\n", "belong to none");
    refused("x,y,event\n1.5,2,1\n", "a.csv:2: x: \"1.5\" is not a whole number");
    refused("x,y,event\n1,2,1\n5000,2,1\n", "add a column \"run\"");
    folder.write("a.csv", "x,y,event\n1,2,1\n900,2,1\n");
    EXPECT_THAT(run("events a.csv").err, HasSubstr("2 cells that span 900"));
    folder.write("b.csv", "x,y\n1,1\n");
    expect_refused("events a.csv b.csv", "b.csv: it is another kind of log");
    expect_refused("events b.csv --out b.csv", "is an input");
}

TEST_F(Events, ThoseDrawnFromKnownStepsGiveThemBackAndTheirFit) {
    const std::string known =
        "[faults]\nsizes = [40, 25, 15, 8, 5, 3, 2, 0, 0, 0, 0, 0, 0, 0, 0, 2]\n"
        "steps = [[0, 1, 55], [1, 0, 12], [0, 2, 20], [1, 1, 9], [2, 3, 3], [3, 0, 1]]\n";
    folder.write("part.toml", known);
    const FaultConfig truth = faults_of();
    folder.write("use.toml",
                 "ecc.code = 'secded-39-32'\nmemory.interleave = 3\nscrub.period = '1 "
                 "s'\n[faults]\nrate = '1e-9 /bit/day'\nshapes = 'part.toml'\n");
    const double true_fit = json_of("lifetime use.toml --precision 1%")["fit"]["total"];

    const StrikeModel strikes(truth);
    Random random(4, Stream::test_vectors);
    std::string list = "event,x,y\n";
    for (int event = 0; event < 6000; ++event) {
        for (const auto& [row, column] : strikes.draw_shape(random))
            list += concat(event, ',', column, ',', row, '\n');
    }
    folder.write("a.csv", list);
    const json found = json_of("events a.csv --model --out part.toml");
    const json lifetime = json_of("lifetime use.toml");
    EXPECT_LT(lifetime["evidence"]["least_fit"], true_fit);
    EXPECT_GT(lifetime["evidence_fit"], true_fit);
    EXPECT_LT(lifetime["evidence_fit"], 1.3 * true_fit);

    const double taken = found["cells"].get<double>() - 6000;
    std::map<std::pair<unsigned, unsigned>, double> errors;
    for (const Step& step : faults_of().steps) errors[{step.columns, step.rows}] = step.weight;
    for (const auto& [columns, rows, percent] : truth.steps) {
        const double expected = percent / 100 * taken;
        EXPECT_NEAR(errors[std::pair(columns, rows)], expected, 4 * std::sqrt(expected))
            << columns << ' ' << rows;
        errors.erase({columns, rows});
    }
    double invented = 0;
    for (const auto& [step, weight] : errors) invented += weight;
    EXPECT_LT(invented, 0.002 * taken);
}

TEST_F(Events, LargeOnesGiveTheirStepsBackToo) {
    const std::vector<Step> steps{{0, 1, 50}, {1, 0, 25}, {1, 1, 10}, {0, 2, 10}, {2, 0, 5}};
    const StepLaw law(steps);
    Random random(5, Stream::test_vectors);
    std::string list = "event,x,y\n";
    for (unsigned event = 0; event < 100; ++event) {
        for (const auto& [row, column] : law.grow(10 + event % 20, random))
            list += concat(event, ',', column, ',', row, '\n');
    }
    folder.write("a.csv", list);
    const double taken =
        json_of("events a.csv --model --out part.toml")["cells"].get<double>() - 100;
    double on_true_steps = 0;
    for (const Step& fitted : faults_of().steps) {
        for (const Step& step : steps) {
            if (step.columns != fitted.columns || step.rows != fitted.rows) continue;
            EXPECT_NEAR(100 * fitted.weight / taken, step.weight, 4);
            on_true_steps += fitted.weight;
        }
    }
    EXPECT_GT(on_true_steps, 0.98 * taken);
}

TEST_F(Events, AResultFromEventsNeverSaysImpossible) {
    folder.write(
        "a.toml",
        "ecc.code = 'secded-39-32'\nscrub.period = '1 s'\nmission.budget = '2 FIT'\n[faults]\nrate "
        "= '4e-7 /bit/day'\n"
        "patterns = [{cells = ['#'], weight = 900}, {cells = ['#', '#'], weight = 100}]\n");
    EXPECT_THAT(run("lifetime a.toml").out, HasSubstr("impossible"));
    const std::string shown = run("lifetime a.toml --set faults.observed=1000").out;
    EXPECT_THAT(shown, testing::Not(HasSubstr("impossible")));
    // 638,976 cells meet 1.065e7 strikes in a billion hours.
    EXPECT_THAT(shown, testing::ContainsRegex("the test events prove +below 3.191e\\+04"));
    EXPECT_THAT(shown, testing::ContainsRegex(
                           "do not prove it: that would take 15,9[0-9]{2},[0-9]{3} events"));

    EXPECT_THAT(shown, HasSubstr("whatever shapes they missed"));
    const ProgramResult by_size =
        run("lifetime a.toml --set faults.observed=1000 --set faults.sizes=[9,1] --set "
            "memory.interleave=2");
    EXPECT_THAT(by_size.out, testing::Not(HasSubstr("whatever")));
    EXPECT_THAT(by_size.err, HasSubstr("give only sizes"));
}

}  // namespace
}  // namespace mbusim::test
