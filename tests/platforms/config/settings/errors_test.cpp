#include <mbusim/base/random.hpp>
#include <mbusim/config/keys.hpp>

#include "fixture.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

TEST_F(SettingsTest, AnUnknownKeyGetsPlaceCauseAndCure) {
    EXPECT_EQ(refusal("[memory]\n\ninterleaving = 2"),
              R"(a.toml:3: unknown key "interleaving" in [memory]; did you mean "interleave"?)");
    EXPECT_EQ(refusal("[memroy]"), R"(a.toml:1: unknown key "memroy"; did you mean "memory"?)");
    EXPECT_EQ(
        refusal("", {"memory.code=x"}),
        R"(--set memory.code: unknown key "code" in [memory]; it belongs in [ecc], as ecc.code)");
    EXPECT_THAT(refusal("[memory]\nseed = 2"), HasSubstr("belongs at the top"));
    EXPECT_THAT(refusal("[sweep]\n'ecc.cod' = [1]"), StartsWith("a.toml:2: unknown key \"cod\""));
}

TEST_F(SettingsTest, ABadValueIsBlamedOnItsLine) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"[memory]\nclock = 500", "memory.clock: "},
        {"[memory]\nsize = '64 MHz'", "memory.size: "},
        {"[memory]\nsize = '8 GiB'", "memory.size: "},
        {"[memory]\nsize = 64 KiB", ""},
        {"[memory]\ninterleave = -1", "memory.interleave: "},
        {"[memory]\ninterleave = 4294967297", "memory.interleave: 4294967297 is out of range"},
        {"[memory]\ninterleave = 1.5", "memory.interleave: "},
        {"[memory]\ninterleave = [1, 2]", "memory.interleave: \"[1, 2]\" is not a single value"},
        {"[memory]\nlayout = 'tiled'",
         "memory.layout: unknown value \"tiled\"; did you mean \"tile\"?"},
        {"[memory]\nimage = 'gone.bin'", "memory.image: gone.bin: "},
        {"[memory]\nimage = 'a.toml'\nsize = 4", "memory.image: \"a.toml\" does not fit"},
        {"[ecc]\ncode = 'secded-39-3'", "ecc.code: unknown code"},
        {"[scrub]\nperiod = '1 ns'", "scrub.period: "},
        {"[faults]\nacceleration = nan", "faults.acceleration: "},
        {"[faults]\nsizes = [0, 0]", "faults.sizes: no shape has any weight"},
        {"[faults]\npatterns = [{ cell = ['#'] }]", "faults.patterns: unknown key \"cell\""},
        {"[workload]\nkind = 'randm'", "workload.kind: "},
        {"[workload]\nfile = 'gone.csv'", "workload.file: "},
        {"[workload]\nread_fraction = 70", "workload.read_fraction: a share cannot be 70"},
        {"[[workload]]\nkind = 'x'\n[[workload]]\nkind = 'march'", "workload.0.kind: "},
        {"[mission]\nduration = 0", "mission.duration: "},
        {"[[mission.phase]]\nsizes = [0]\nshare = 1", "mission.phase.0.sizes: "},
        {"mission.phase = [{ share = 0.6 },\n{ share = 0.6 }]", "mission.phase.1.share: "},
        {"[mission.phase]\nshare = 1", "there is no [[mission.phase]] table"},
        {"[sweep]\nseed = 3", "the sweep has no list"},
        {"[sweep]\nseed = []", "the sweep has no list"},
        {"seed = 1\nSEED = 2", "\"seed\" is already set at a.toml:1"},
        {"\nmemory = 3", "\"memory\" must be one table"},
        {"\nworkload = []", "0 [[workload]] tables"},
    };
    for (const auto& [toml, start] : cases)
        EXPECT_THAT(refusal(toml), StartsWith("a.toml:2: " + start));
}

TEST_F(SettingsTest, ABadOverrideIsBlamedOnItsKey) {
    EXPECT_THAT(refusal("memory.interleave = 2", {"memory.interleave=0"}),
                StartsWith("--set memory.interleave: cannot interleave 0"));
    EXPECT_THAT(refusal("", {"seed"}), StartsWith("--set: \"seed\" is no KEY=VALUE"));
    EXPECT_THAT(refusal("", {"workload.1.repeat=2"}), HasSubstr("numbered 0 to 0"));
    EXPECT_THAT(refusal("", {"faults.sizes=1,2"}), HasSubstr("is no list"));
    EXPECT_THAT(refusal("", {"faults.patterns=[{cells=[##]}]"}),
                StartsWith("--set faults.patterns: "));
}

TEST_F(SettingsTest, SyntaxErrorsSayWhatToWrite) {
    EXPECT_THAT(refusal("[memory]\nsize = 64 KiB # data"), HasSubstr("in quotes, as \"64 KiB\""));
    EXPECT_THAT(refusal("[workload]\nread_fraction = 0,7"), HasSubstr("decimal point"));
    std::string endless;
    for (int part = 0; part < 200000; ++part) endless += "a.";
    EXPECT_THAT(refusal(endless + "a = 1"), HasSubstr("more than 1000 parts"));
    EXPECT_THAT(refusal("[" + endless + "a]"), HasSubstr("more than 1000 parts"));
}

TEST_F(SettingsTest, AnyValueForAnyKeyIsTakenOrRefusedWithAPlaceAndACure) {
    const std::vector<std::string> values{"",       "0",       "1",          "-1",   "3",   "1e30",
                                          "nan",    "0.5",     "4294967296", "true", "off", "[]",
                                          "[[]]",   "{}",      "\"",         "[{}]", "1 s", "1 GHz",
                                          "[1, 2]", "{a = 1}", "1e300 years"};
    const auto& keys = config::describe_keys();
    Random random(1, Stream::test_vectors);
    for (int round = 0; round < 1500; ++round) {
        Overrides overrides{"mission.phase=[{share = 0.5}]"};
        for (int i = 0; i < 1 + round % 2; ++i) {
            overrides.push_back(keys[random.below(keys.size())].name + "=" +
                                values[random.below(values.size())]);
        }
        try {
            resolved_config(Settings({}, overrides).experiment());
        } catch (const InputError& error) {
            EXPECT_NE(error.place(), "") << error.what();
            EXPECT_NE(error.cure(), "") << error.what();
        }
    }
}

TEST(ReferencePage, HasExactlyTheKeysOfTheTable) {
    std::vector<std::string> documented;
    std::istringstream page(contents_of(source_path("docs/configuration.md")));
    bool in_keys = false;
    for (std::string line; std::getline(page, line);) {
        if (line.rfind("## ", 0) == 0) in_keys = line == "## Keys";
        if (in_keys && line.rfind("| `", 0) == 0) documented.push_back(line);
    }
    // A phase's sources have the keys of any other, and the page gives them once.
    auto keys = config::describe_keys();
    keys.erase(std::remove_if(keys.begin(), keys.end(),
                              [](const auto& key) {
                                  return config::lies_in(key.name, "mission.phase.source");
                              }),
               keys.end());
    EXPECT_EQ(documented.size(), keys.size());
    for (const auto& [name, takes, standard, help, role, affects, kind] : keys) {
        const std::string row =
            concat("| `", name, "` | ", takes, " |", standard.empty() ? "" : " `" + standard + "`",
                   " | ", help, " |");
        EXPECT_EQ(std::count(documented.begin(), documented.end(), row), 1) << "the page needs\n"
                                                                            << row;
    }
}

TEST_F(SettingsTest, AKeyThatIsSweptTwiceInOneFileIsRefused) {
    EXPECT_EQ(refusal("[sweep]\n'memory.size' = [64]\nMemory.Size = [128]"),
              "a.toml:3: \"memory.size\" is already swept at a.toml:2; keep one list");
}

}  // namespace
}  // namespace mbusim::test
