#include <mbusim/cli/cli.hpp>

#include "harness/command.hpp"
#include "harness/refusal.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;

class ConfigCommands : public CommandTest {};

TEST_F(ConfigCommands, AnOptionIsNotTakenForAnotherOnesValue) {
    for (const std::string line :
         {"run --events --json", "run --events --set seed=2", "run --events --jsno", "run --set -x",
          "sweep a.toml --out --slurm", "coverage secded-39-32 --csv --json", "run --events --"}) {
        expect_refused(line, "its value is missing");
    }
    EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
    expect_refused("lifetime --target -1", "out of range");
    EXPECT_EQ(run("run --events - --set workload.accesses=1").status, 0);
    EXPECT_EQ(run("run --events=--json --set workload.accesses=1").status, 0);
    EXPECT_TRUE(std::filesystem::exists(folder.path() / "--json"));
}

TEST_F(ConfigCommands, EveryCommandShowsTheConfigurationsWarningsAndErrors) {
    folder.write("a.toml",
                 "memory.size = '1 kb'\necc.code = 'pcosa-256-121'\nworkload.accesses = 10");
    folder.write("cut.hex", ":0100000041BE\n");
    for (const std::string command : {"run a.toml", "lifetime a.toml", "sweep a.toml --out out"}) {
        const ProgramResult result = run(command);
        EXPECT_EQ(result.status, 0) << result.err;
        EXPECT_THAT(result.err, HasSubstr("\"1 kb\" is taken as 1 KiB")) << command;
        EXPECT_THAT(result.err, HasSubstr("the overhead is 300%, not 112%")) << command;
        expect_refused(command + " --set memory.image=cut.hex", "cut.hex:1: the file is cut off");
    }
}

TEST_F(ConfigCommands, ASparseImageIsWhatTheWorkloadReads) {
    folder.write("a.hex", ":0100010041BD\n:01004000427D\n:00000001FF\n");
    const nlohmann::json result = json_of(
        "run --set memory.image=a.hex --set memory.size=128 --set workload.read_fraction=1 "
        "--set workload.accesses=200");
    EXPECT_EQ(result["outcomes"]["clean"], 200);
}

class FlagEverything : public ControllerPolicy {
public:
    Handling handle(const EccError& /*error*/, Handling /*standard*/) override { return {true}; }
};

TEST(OwnPolicy, IsChosenByName) {
    const auto own = std::make_shared<FlagEverything>();
    const Settings settings({}, {}, Catalogue::standard(), {{"Flag-all", own}});
    EXPECT_EQ(settings.memory().policy, nullptr);
    const Experiment chosen = settings.with("controller.policy=flag-ALL").experiment();
    EXPECT_EQ(chosen.memory.policy, own);
    EXPECT_THAT(to_text(resolved_config(chosen)), HasSubstr("policy = \"Flag-all\""));
    EXPECT_EQ(refusal_of([&] { settings.with("controller.policy=flagall").memory(); }),
              "--set controller.policy: unknown policy \"flagall\"; did you mean \"Flag-all\"?");
    EXPECT_THAT(refusal_of([] { Settings({}, {"controller.policy=retry"}).memory(); }),
                HasSubstr("mbusim::cli"));
}

TEST_F(ConfigCommands, AnOwnPolicyIsSweptBesideTheStandardOne) {
    folder.write("upsets.csv", "cycle,address,cells\n0,0,3\n");
    const std::string config = folder.write("a.toml", R"(
        memory.size = 64
        faults.script = "upsets.csv"
        workload = { kind = "sequential", read_fraction = 1, accesses = 32 }
        sweep.controller.policy = ["standard", "flag-all"])");
    const std::string out = "--out=" + folder.path().string() + "/out";
    const std::array words{"own", "sweep", config.c_str(), out.c_str()};
    ASSERT_EQ(cli(words.size(), words.data(), Catalogue::standard(),
                  {{"flag-all", std::make_shared<FlagEverything>()}}),
              0);

    std::istringstream table(contents_of(folder.path() / "out/results.csv"));
    std::array<std::string, 3> lines;
    for (std::string& line : lines) std::getline(table, line);
    const std::string before = lines[0].substr(0, lines[0].find(",outcomes.uncorrectable") + 1);
    const auto column = std::count(before.begin(), before.end(), ',');
    const auto rows = plain_csv_rows(folder.path() / "out/results.csv");
    EXPECT_EQ(rows.at(0).at(column), "0");
    EXPECT_EQ(rows.at(1).at(column), "2");
    EXPECT_THAT(lines[1], testing::Not(HasSubstr("standard policy")));
    EXPECT_THAT(lines[2], HasSubstr("standard policy"));
}

}  // namespace
}  // namespace mbusim::test
