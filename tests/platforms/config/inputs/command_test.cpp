#include <gmock/gmock.h>

#include <csignal>
#include <nlohmann/json.hpp>
#include <set>

#include <mbusim/base/input_error.hpp>
#include <mbusim/workloads/workload.hpp>

#include "harness/files.hpp"
#include "harness/saved_ways.hpp"

namespace mbusim::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class Inputs : public testing::Test {
protected:
    static std::string example(const std::string& name) {
        return source_path("configs/inputs") / name;
    }

    /// Without the configuration, which names the files.
    static json results_of(const ProgramResult& run) {
        EXPECT_EQ(run.status, 0) << run.err;
        json results = json::parse(run.out);
        results.erase("config");
        return results;
    }

    json results(std::vector<std::string> arguments, const std::string& input = "") const {
        arguments.insert(arguments.begin(), {"run", "--json"});
        return results_of(run_mbusim(arguments, input, folder.path()));
    }

    /// In the script, $0 is mbusim.
    ProgramResult shell(const std::string& script) const {
        return run_program({"sh", "-c", script, build_path("mbusim")}, "", folder.path());
    }

    ScratchFolder folder;
};

TEST_F(Inputs, EachExampleTraceCopiesThreeWordsFromAFileOrStandardInput) {
    for (const std::string& format : trace_formats()) {
        SCOPED_TRACE(format);
        const std::string path = example("traces/copy." + format);
        const json run = results({example("trace.toml"), "--set", "workload.file=" + path});
        EXPECT_EQ(run["reads"], 3);
        EXPECT_EQ(run["writes"], 3);
        EXPECT_EQ(run["bytes"], 24);
        EXPECT_EQ(results({example("trace.toml"), "--set", "workload.file=-", "--set",
                           "workload.format=" + format},
                          gzipped(contents_of(path))),
                  run);
    }
}

TEST_F(Inputs, TheExampleScriptDoesWhatItsCommentSays) {
    const json run = results({example("upsets.toml")});
    EXPECT_EQ(run["flipped_cells"], 4);
    EXPECT_EQ(run["outcomes"]["corrected"], 2);
    EXPECT_EQ(run["outcomes"]["clean"], 1);
    EXPECT_EQ(run["second_passes"], 1);
}

TEST_F(Inputs, TheExampleLogDoesWhatItsCommentSays) {
    const json run = results({example("beam-log.toml")});
    EXPECT_EQ(run["flipped_cells"], 5);
    EXPECT_EQ(run["outcomes"]["corrected"], 3);
    EXPECT_EQ(run["outcomes"]["silent"], 0);
    EXPECT_EQ(run["failed_words"], 1);
}

TEST_F(Inputs, TheExampleWorkloadsAllRun) {
    const json run = results({example("workloads.toml")});
    EXPECT_EQ(run["reads"].get<int>() + run["writes"].get<int>(), 3100 + 10 * 1024);
    EXPECT_EQ(run["outcomes"]["clean"], run["reads"]);
}

TEST_F(Inputs, AReadSeesAnUpsetFromItsVeryCycle) {
    folder.write("trace", "cycle,op,address\n99,r,0x40\n200,r,0x80\n");
    folder.write("upsets", "cycle,address,cells\n200,0x83,D1\n100,0x40,D1\n");
    const json run = results({"--set", "workload.file=trace", "--set", "faults.script=upsets"});
    EXPECT_EQ(run["outcomes"]["clean"], 1);
    EXPECT_EQ(run["outcomes"]["corrected"], 1);
}

TEST_F(Inputs, AConfigurationAndItsCodeFileAreTheSameHoweverTheyAreSaved) {
    const std::string code = "h = ['1101100', '1011010', '0111001']\ncorrect = ['1']\nname = '7'\n";
    const std::string config =
        "[memory]\nsize = '4 KiB'\nbase_address = 0x100\n[ecc]\ncode = './1'\npipelined = true\n"
        "[faults]\nrate = '1e3 /bit/s'\n[workload]\nkind = 'strided'\naccesses = 1e2\n";
    const std::vector<SavedText> codes = ways_to_save(code);
    const std::vector<SavedText> configs = ways_to_save(config);
    std::set<json> distinct;
    for (std::size_t way = 0; way < codes.size(); ++way) {
        SCOPED_TRACE(codes[way].way);
        folder.write("1", codes[way].bytes);
        distinct.insert(results({folder.write("config", configs[way].bytes)}));
    }
    EXPECT_EQ(distinct.size(), 1U);
    EXPECT_GT(distinct.begin()->at("strikes"), 0);
}

TEST_F(Inputs, ValgrindIsReadLiveThoughTheProgramPrintsToo) {
    const json run = results_of(
        shell("valgrind --tool=lackey --trace-mem=yes --log-fd=1 echo -n hello | tee trace |"
              " \"$0\" run --json --set workload.file=-"));
    const auto count = [&](const std::string& letters) {
        return std::stoi(shell("grep -cE ' [" + letters + "] [0-9a-f]+,[0-9]+$' trace").out);
    };
    EXPECT_GT(count("L"), 1000);
    EXPECT_EQ(run["reads"], count("LM"));
    EXPECT_EQ(run["writes"], count("SM"));
}

TEST_F(Inputs, AnEndlessInputPastALimitIsRefusedWithoutBeingReadToItsEnd) {
    for (const char* argument : {"--set workload.file=-", "--set faults.script=-",
                                 "--set faults.beam_log=-", "--set ecc.code=/dev/stdin", "-"}) {
        const ProgramResult run = shell(concat("yes | tr -d '\\n' | \"$0\" run ", argument));
        EXPECT_EQ(run.status, 2) << argument;
        EXPECT_THAT(run.err, HasSubstr(":1: the line is longer than 1 MiB")) << argument;
    }
    EXPECT_THAT(shell("yes '# more' | \"$0\" run -").err, HasSubstr("longer than 32 MiB"));
    EXPECT_THAT(shell("yes 0,255,0 | \"$0\" run --set faults.beam_log=-").err,
                HasSubstr("more than 1,000,000 cells"));
}

TEST_F(Inputs, AnInterruptedRunLeavesNoResult) {
    // The pipe takes the last line only when most have been simulated, so the signal finds a run
    // under way.
    const ProgramResult run = shell(
        "mkfifo trace; (yes 'LD 0' | head -n 200000; kill -INT $$) >trace & "
        "exec env --default-signal=INT \"$0\" run --json --events events.csv --set "
        "workload.file=trace");
    EXPECT_EQ(run.status, 128 + SIGINT);
    EXPECT_EQ(run.out, "");
    EXPECT_EQ(shell("ls -A").out, "trace\n");
}

TEST_F(Inputs, NumbersThatMayLackTheirPrefixAreNamedInAnyTable) {
    const auto warnings_for = [&](const std::string& key, const std::string& text) {
        return results({"--set", key + "=" + folder.write("table.csv", text)})["warnings"].dump();
    };
    EXPECT_THAT(warnings_for("faults.beam_log", "0x40,1,0\n0x41,00000010,00000000\n"),
                HasSubstr("table.csv:2: \\\"00000010\\\" is read as decimal"));
    EXPECT_THAT(warnings_for("faults.script", "cycle,address,cells\n1,000040,D3\n"),
                HasSubstr("table.csv:2: address"));
    EXPECT_EQ(warnings_for("faults.beam_log", "0x40,0b00000010,00\n"), "[]");
}

TEST_F(Inputs, AColumnOfTimesIsPointedToCycle) {
    const std::string trace = folder.write("trace.csv", "time,op,address\n1000,r,4\n");
    const std::string warnings = results({"--set", "workload.file=" + trace})["warnings"].dump();
    EXPECT_THAT(warnings, HasSubstr("name it \\\"cycle"));
    EXPECT_THAT(warnings, testing::Not(HasSubstr("name it \\\"size")));
}

TEST_F(Inputs, AFullDiskIsNamedThoughAWarningFollowsTheResults) {
    const ProgramResult result = shell("\"$0\" run --set workload.accesses=1 >/dev/full");
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, HasSubstr("No space left on device"));
}

}  // namespace
}  // namespace mbusim::test
