// No order of commands in one folder may lose results.
#include <set>

#include <mbusim/sweep/collect.hpp>

#include "fixture.hpp"

namespace mbusim::test {
namespace {

using testing::ElementsAre;
using testing::IsSupersetOf;

class SharedFolder : public Sweep {
protected:
    SharedFolder() { configure("seed = [1, 2]"); }

    /// What makes the nth of several different sweeps.
    static std::string variant(int number) {
        return "--set=workload.accesses=" + std::to_string(100 + number);
    }

    /// The contents of every file of this name, anywhere in "out".
    std::multiset<std::string> kept(const std::string& name) const {
        std::multiset<std::string> all;
        for (const auto& [path, contents] : files_in("out")) {
            if (path.filename() == name) all.insert(contents);
        }
        return all;
    }

    ProgramResult collect() const {
        return run_mbusim({"sweep", "--collect", "--out=out"}, "", scratch.path());
    }
};

TEST_F(SharedFolder, KeepsTheResultsOfEverySweepInTurn) {
    Words results;
    for (int number = 0; number < 4; ++number) {
        results.push_back(results_of("out", {variant(number)}));
    }
    EXPECT_THAT(results,
                ElementsAre(stored_results("out/previous/1"), stored_results("out/previous/2"),
                            stored_results("out/previous"), stored_results("out")));
    EXPECT_EQ(kept("report.html").size(), 4U);
}

TEST_F(SharedFolder, KeepsTheResultsOfASweepThatOvertookAnother) {
    const std::string alone = results_of("alone");
    const sweep::Plan slow(Settings(scratch.path() / "study.toml"), "study.toml");
    const sweep::Folder folder(scratch.path() / "out");
    folder.adopt(slow.manifest());
    const std::string fast = results_of("out", {variant(1)});
    sweep::execute(slow, folder, {}, 1);
    EXPECT_THAT(sweep::collect(slow.manifest(), folder).notices,
                ElementsAre(HasSubstr("out/previous")));

    EXPECT_EQ(stored_results("out"), alone);
    EXPECT_EQ(stored_results("out/previous"), fast);
    EXPECT_EQ(collect().status, 0);
    EXPECT_EQ(stored_results("out"), alone) << "the manifest must be that of the results";
}

TEST_F(SharedFolder, KeepsTheResultsOfSweepsWhoseShardsAllRunAtOnce) {
    const char* const at_once = R"(for n in 100 101 102 103; do for i in 1 2; do
        "$@" --set workload.accesses=$n --shard $i/2 || echo "$n failed" & done; done; wait)";
    EXPECT_THAT(sweep_under({"sh", "-c", at_once, "sh"}, "out").out,
                testing::Not(HasSubstr("failed")));
    for (int number = 0; number < 4; ++number) {
        const std::string own = "alone" + std::to_string(number);
        EXPECT_THAT(kept("results.csv"), testing::Contains(results_of(own, {variant(number)})));
        EXPECT_GE(kept("report.html").count(contents_of(scratch.path() / own / "report.html")), 1U);
    }
    const std::string last = stored_results("out");
    collect();
    EXPECT_EQ(stored_results("out"), last);
}

TEST_F(SharedFolder, CollectingKeepsWhatItReplaces) {
    const std::string whole = results_of("out");
    const std::string annotated = whole + "my notes\n";
    scratch.write("out/results.csv", annotated);
    EXPECT_THAT(collect().err, HasSubstr("now in out/previous"));
    std::filesystem::remove_all(scratch.path() / "out/pieces/run");
    EXPECT_EQ(collect().status, 1);
    EXPECT_THAT(kept("results.csv"), IsSupersetOf({whole, annotated}));
}

TEST_F(SharedFolder, TheSameResultsAreNotSetAside) {
    results_of("out");
    results_of("out", {"--shard=1/2"});
    EXPECT_EQ(collect().err, "");
    EXPECT_FALSE(has("out/previous"));
}

TEST_F(SharedFolder, AnUnfinishedSweepCanStillBeCollectedAfterAnother) {
    sweep("out", {"--shard=1/2"});
    const std::string manifest = contents_of(scratch.path() / "out/manifest.txt");
    results_of("out", {variant(1)});
    EXPECT_THAT(files_in("out/previous"), ElementsAre(testing::Pair(testing::_, manifest)));
}

// A piece that an earlier build got wrong has another key than this build's.
TEST_F(SharedFolder, AnotherBuildsPiecesOpenWithAWarningAndAreNeverMixedIn) {
    namespace fs = std::filesystem;
    const std::string other = scratch.write("other", contents_of(build_path("mbusim")) + "x");
    fs::permissions(other, fs::perms::owner_all);
    ASSERT_EQ(run_program({other, "sweep", "study.toml", "--out=out"}, "", scratch.path()).status,
              0);
    const ProgramResult collected = collect();
    EXPECT_EQ(collected.status, 0);
    EXPECT_THAT(collected.err, HasSubstr("another build of mbusim computed these"));
    const std::filesystem::path page = scratch.path() / "out/report.html";
    EXPECT_THAT(contents_of(page), HasSubstr("another build of mbusim computed these"));
    EXPECT_THAT(sweep("out").out, HasSubstr("2 computed, 0 reused"));
    EXPECT_THAT(contents_of(page), testing::Not(HasSubstr("another build")));
    EXPECT_TRUE(has("out/previous/results.csv"));
}

}  // namespace
}  // namespace mbusim::test
