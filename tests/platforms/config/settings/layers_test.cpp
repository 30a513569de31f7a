#include "fixture.hpp"

namespace mbusim::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

TEST_F(SettingsTest, TablesMergeAndListsReplace) {
    folder.write("base.toml", R"(
        memory = { size = "1 KiB", interleave = 2 }
        faults.sizes = [1, 2, 3]
        workload = [{ repeat = 2 }, { repeat = 3 }])");
    const Experiment merged = experiment(
        "extends = 'base.toml'\nmemory.interleave = 4\nfaults.sizes = [5]\nworkload.accesses = 6");
    EXPECT_EQ(merged.memory.size_bytes, 1024U);
    EXPECT_EQ(merged.memory.interleave, 4U);
    EXPECT_THAT(merged.memory.faults.sizes, ElementsAre(5));
    EXPECT_EQ(merged.masters.at(1).workload.repeat, 3U);
    EXPECT_EQ(merged.masters.at(1).workload.accesses, 6U);

    const Experiment replaced = experiment("extends = 'base.toml'\n[[workload]]\naccesses = 6");
    ASSERT_EQ(replaced.masters.size(), 1U);
    EXPECT_EQ(replaced.masters[0].workload.repeat, 1U);
}

TEST_F(SettingsTest, PathsAreRelativeToTheFileThatNamesThem) {
    std::filesystem::create_directory(folder.path() / "sub");
    const std::string trace = folder.write("sub/t.csv", "op,address\nr,0\n");
    const std::string code =
        folder.write("sub/code.toml",
                     "name = 'mine-7-4'\nh = ['1101100', '1011010', '0111001']\ncorrect = ['1']");
    folder.write("sub/base.toml", "workload.file = 't.csv'\necc.code = 'code.toml'");
    const Experiment found = experiment("extends = 'sub/base.toml'");
    EXPECT_THAT(input_files(found), ElementsAre(code, trace));
    EXPECT_EQ(found.memory.code.name(), "mine-7-4");
    EXPECT_EQ(resolved(found, "ecc", "code"), code);

    std::filesystem::current_path(folder.path() / "sub");
    EXPECT_THAT(input_files(experiment("", {"workload.file=t.csv"})), ElementsAre("t.csv"));
    EXPECT_THAT(input_files(experiment("workload.file = '-'")), ElementsAre("-"));
}

TEST_F(SettingsTest, ExtendsGoesSixteenLevelsDeepAndNeverInACircle) {
    folder.write("0.toml", "seed = 9");
    for (int level = 1; level <= 16; ++level) {
        folder.write(concat(level, ".toml"), concat("extends = '", level - 1, ".toml'"));
    }
    EXPECT_EQ(experiment("extends = '15.toml'").memory.seed, 9U);
    EXPECT_THAT(refusal("extends = '16.toml'"), StartsWith("1.toml:1: more than 16 levels"));
    folder.write("b.toml", "\nextends = './a.toml'");
    EXPECT_THAT(refusal("extends = 'b.toml'"),
                StartsWith("b.toml:2: \"./a.toml\" ends up extending"));
    EXPECT_THAT(refusal("extends = 'gone.toml'"), StartsWith("a.toml:1: gone.toml: "));
}

TEST_F(SettingsTest, OfAListOfExtendedFilesTheLaterWins) {
    folder.write("one.toml", "seed = 1\nmemory.interleave = 2\nmemory.banks = 2");
    folder.write("two.toml", "seed = 2\nmemory.interleave = 4");
    const MemoryConfig memory = experiment("extends = ['one.toml', 'two.toml']\nseed = 3").memory;
    EXPECT_EQ(std::tuple(memory.seed, memory.interleave, memory.banks), std::tuple(3U, 4U, 2U));
    const std::string two = "extends=" + (folder.path() / "two.toml").string();
    EXPECT_EQ(experiment("seed = 3", {two}).memory.seed, 2U);
    EXPECT_EQ(experiment("seed = 3", {two, "seed=4"}).memory.seed, 4U);
    EXPECT_EQ(experiment("seed = 3", {"seed=4", two}).memory.seed, 4U);
    EXPECT_EQ(settings("sweep.seed = [5, 6]", {two}).sweep_point({1}).experiment().memory.seed, 6U);
    EXPECT_THAT(refusal("extends = ['one.toml',\n 5]"),
                StartsWith("a.toml:2: \"extends\" is neither"));
    EXPECT_THAT(refusal("extends = ['one.toml', 'a.toml']"),
                testing::HasSubstr("extending itself"));
    for (int level = 1; level <= 12; ++level) {
        const std::string below = level == 1 ? "'one.toml'" : concat("'", level - 1, ".toml'");
        folder.write(concat(level, ".toml"), concat("extends = [", below, ", ", below, "]"));
    }
    EXPECT_THAT(refusal("extends = '12.toml'"), testing::HasSubstr("more than 256 files"));
}

TEST_F(SettingsTest, SweptFilesLieAboveTheirStudyAndBelowOtherListsAndOverrides) {
    folder.write("one.toml",
                 "seed = 1\nmemory.interleave = 2\necc.decode_cycles = 7\nmemory.queue_depth = 9");
    folder.write("two.toml", "seed = 1");
    folder.write("three.toml", "seed = 2");
    folder.write("plain.toml", "memory.read_cycles = 1");
    folder.write("swept.toml", "sweep.seed = [1]");
    EXPECT_FALSE(settings("sweep.extends = ['two.toml', 'plain.toml']")
                     .sweep_axes()[0]
                     .files_set_conditions);
    EXPECT_THAT(refusal_of([&] { settings("sweep.extends = ['swept.toml']").sweep_point({0}); }),
                testing::HasSubstr("itself swept"));
    const Settings study = settings(
        "memory.interleave = 8\n[sweep]\n'ecc.decode_cycles' = ['auto']\nextends = ['one.toml', "
        "'two.toml']",
        {"memory.queue_depth=5"});
    const MemoryConfig first = study.sweep_point({0, 0}).experiment().memory;
    EXPECT_EQ(std::tuple(first.interleave, first.decode_cycles, first.queue_depth),
              std::tuple(2U, std::optional<unsigned>(), 5U));
    EXPECT_EQ(study.sweep_point({0, 1}).experiment().memory.interleave, 8U);
    EXPECT_FALSE(study.sweep_axes()[1].files_set_conditions);
    EXPECT_TRUE(settings("sweep.extends = ['two.toml', 'three.toml']")
                    .sweep_axes()[0]
                    .files_set_conditions);
}

TEST_F(SettingsTest, AListOnOneLineMayHaveThousandsOfDots) {
    std::string patterns;
    for (int pattern = 0; pattern < 600; ++pattern) patterns += "{cells = ['#.#'], weight = 0.5},";
    EXPECT_EQ(experiment("faults.patterns = [" + patterns + "]").memory.faults.patterns.size(),
              600U);
}

TEST_F(SettingsTest, NamingAFileMakesATraceUnlessALaterLayerSaysOtherwise) {
    const std::string trace = folder.write("t.csv", "op,address\nr,0\n");
    const auto workload = [&](const std::string& toml, const Overrides& overrides) {
        return experiment(toml, overrides).masters.at(0).workload;
    };
    EXPECT_EQ(workload("workload.file = 't.csv'", {}).kind, "trace");
    EXPECT_EQ(workload("workload.kind = 'march'", {"workload.file=" + trace}).kind, "trace");
    EXPECT_EQ(workload("workload.file = 't.csv'", {"workload.kind=march"}).kind, "march");
    EXPECT_EQ(workload("workload.file = 't.csv'", {"workload.kind=march"}).file, "");
    EXPECT_THAT(refusal("[workload]\nkind = 'march'\nfile = 't.csv'"),
                StartsWith("a.toml:3: workload.file: it contradicts kind at a.toml:2"));
}

TEST_F(SettingsTest, PatternsAndSizesAreNeverSilentlyIgnored) {
    const std::string patterns = "[faults]\npatterns = [{ cells = ['##'] }]\n";
    const auto shape = [&](const std::string& toml, const Overrides& overrides) {
        return experiment(toml, overrides).memory.faults.shape;
    };
    EXPECT_EQ(shape(patterns, {}), ShapeKind::patterns);
    EXPECT_EQ(shape(patterns, {"faults.shape=burst"}), ShapeKind::burst);
    EXPECT_EQ(shape(patterns + "shape = 'patterns'", {"faults.sizes=[0,1]"}), ShapeKind::cluster);
    EXPECT_THAT(refusal(patterns + "shape = 'cluster'"), HasSubstr("contradicts shape"));
    EXPECT_THAT(refusal(patterns + "sizes = [1, 1]"), HasSubstr("contradicts sizes"));
}

TEST_F(SettingsTest, TheLaterOfAccessTimeAndReadCyclesWins) {
    EXPECT_EQ(experiment("memory.read_cycles = 4", {"memory.access_time=3ns"}).memory.read_cycles,
              1U);
    EXPECT_FALSE(experiment("memory.access_time = '3 ns'", {"memory.read_cycles=1"})
                     .memory.access_time_seconds);
    EXPECT_THAT(refusal("[memory]\nread_cycles = 2\naccess_time = '3 ns'"),
                StartsWith("a.toml:3: memory.access_time: it contradicts read_cycles"));
}

TEST_F(SettingsTest, ADefaultFillsOnlyTheGaps) {
    const Experiment filled = settings("workload = [{ access_bytes = 2 }, {}]")
                                  .with_default("workload.access_bytes=8")
                                  .experiment();
    EXPECT_EQ(filled.masters.at(0).workload.access_bytes, 2U);
    EXPECT_EQ(filled.masters.at(1).workload.access_bytes, 8U);
}

TEST_F(SettingsTest, SweepListsKeepTheirOrderAndOverrideTheFile) {
    const std::string study = R"(seed = 5
        [sweep]
        seed = [1, 2]
        "memory.interleave" = [1, 2, 4]
        faults.sizes = [[1], [0, 1]])";
    const auto keys = [&](const Overrides& overrides) {
        std::vector<std::string> names;
        for (const auto& axis : settings(study, overrides).sweep_axes()) names.push_back(axis.key);
        return names;
    };
    EXPECT_THAT(keys({}), ElementsAre("seed", "memory.interleave", "faults.sizes"));
    EXPECT_THAT(keys({"memory.interleave=8", "sweep.ecc.code=[none-32-32, secded-39-32]"}),
                ElementsAre("seed", "faults.sizes", "ecc.code"));
    EXPECT_EQ(experiment(study).memory.seed, 5U);

    const MemoryConfig point = settings(study).sweep_point({1, 2, 1}).memory();
    EXPECT_EQ(point.seed, 2U);
    EXPECT_EQ(point.interleave, 4U);
    EXPECT_THAT(point.faults.sizes, ElementsAre(0, 1));
}

TEST_F(SettingsTest, ADefaultTakesThePlaceOfAuto) {
    const Settings filled =
        settings("memory.word_bits = 'Auto'").with_default("memory.word_bits=64");
    EXPECT_EQ(filled.word_format().word_bits(), 64U);
}

}  // namespace
}  // namespace mbusim::test
