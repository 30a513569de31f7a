// A result's `config`, given back as the configuration.
#include "fixture.hpp"

namespace mbusim::test {
namespace {

class JsonConfig : public RunTest {
protected:
    static Words with(Words words, const Words& more) {
        words.insert(words.end(), more.begin(), more.end());
        return words;
    }
    static nlohmann::json printed(const Words& arguments) {
        const ProgramResult result = run_mbusim(with(arguments, {"--json"}));
        EXPECT_EQ(result.status, 0) << result.err;
        nlohmann::json document = nlohmann::json::parse(result.out);
        document.erase("warnings");  // some are about how a value was given
        return document;
    }
    static std::string example(const std::string& name) { return source_path("configs/" + name); }
};

TEST_F(JsonConfig, RepeatsTheExperiment) {
    const std::string patterns = folder.write(
        "patterns.toml", "faults.patterns = [{cells = ['##']}]\nfaults.rate = '50 /bit/s'");
    for (const Words& first : {
             Words{"run", example("inputs/workloads.toml")},
             {"run", example("inputs/upsets.toml")},
             {"run", example("inputs/beam-log.toml"), "--set",
              "extends=" + example("controllers/pulp.toml")},
             {"run", example("riscv.toml"), "--set", "faults.region=[16, 4096]", "--set",
              "faults.schedule=[['1 us', 1e13]]", "--set", "seed=18446744073709551615"},
             {"run", patterns},
             // The first pass shares the array's last cycle, and the second has two of its own.
             {"run", patterns, "--set", "faults.sizes=[0, 0, 1]", "--set", "memory.clock=1GHz",
              "--set", "memory.access_time=2.1ns", "--set", "memory.write_time=1.5ns"},
             {"lifetime", example("mission.toml"), "--precision", "0.5"},
         }) {
        SCOPED_TRACE(testing::PrintToString(first));
        const nlohmann::json result = printed(first);
        const Words options(first.end() - (first[0] == "run" ? 0 : 2), first.end());
        for (const nlohmann::json& saved : {result, result["config"]}) {
            EXPECT_EQ(printed(with({first[0], folder.write("saved.json", saved.dump(2))}, options)),
                      result);
        }
    }
}

TEST_F(JsonConfig, FollowsALaterChangeAsTheTomlDoes) {
    const std::string shapes = folder.write("shapes.toml", "faults.sizes = [1, 3]");
    const Words toml{"run",   example("mission.toml"),    "--set", "workload.accesses=2000",
                     "--set", "faults.acceleration=1e13", "--set", "memory.access_time=2.5ns"};
    const std::string saved = folder.write("saved.json", printed(toml)["config"].dump());
    for (const std::string& change :
         Words{"ecc.code=secded-72-64", "ecc.decode_cycles=5", "memory.clock=1GHz",
               "memory.size=16KiB", "faults.shape=burst", "faults.shapes=" + shapes,
               "faults.source=[]"}) {
        EXPECT_EQ(nlohmann::json::diff(printed(with(toml, {"--set", change})),
                                       printed({"run", saved, "--set", change}))
                      .dump(),
                  "[]")
            << change;
    }
}

TEST_F(JsonConfig, IsALayerLikeAnyOtherWithPathsFromTheWorkingFolder) {
    const std::string trace = std::filesystem::relative(example("inputs/traces/copy.din"));
    const nlohmann::json config{{"seed", 5}, {"workload", {{"file", trace}, {"repeat", nullptr}}}};
    folder.write("base.json", config.dump());
    const nlohmann::json result =
        printed({"run", folder.write("top.toml", "extends = 'base.json'\nseed = 6")});
    EXPECT_EQ(result["config"]["seed"], 6);
    EXPECT_EQ(result["reads"], 3);
}

TEST_F(JsonConfig, AMistakeIsRefusedWithItsFileAndCause) {
    for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
             {"{\"seed\": 1,\n", "at line 2"},
             {R"({"seed": 1, "seed": 2})", "\"seed\" is given twice"},
             {"", "no valid JSON"},
             {"[1]", "no object"},
             {R"({"memory.banks": 2, "memory": {"banks": 4}})", "already set"},
             {R"({"memory": {"sise": 4}})", "unknown key \"sise\" in [memory]"},
             {R"({"memory": {"banks": -1}})", "memory.banks"},
             {R"({"faults": {"sizes": [1, null]}})", "faults.sizes"},
             {R"({"version": "1", "codes": []})", "no \"config\""},
             {"{\"seed\": " + std::string(100000, '['), "nested too deeply"},
         }) {
        const ProgramResult result = run_mbusim({"run", folder.write("bad.json", text)});
        EXPECT_EQ(result.status, 2);
        EXPECT_THAT(result.err,
                    testing::AllOf(testing::HasSubstr("bad.json"), testing::HasSubstr(cause)));
    }
}

}  // namespace
}  // namespace mbusim::test
