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

}  // namespace
}  // namespace mbusim::test
