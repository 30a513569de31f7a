#include <nlohmann/json.hpp>
#include <sstream>

#include <mbusim/codes/families/burst.hpp>

#include "fixture.hpp"
#include "harness/command.hpp"

namespace mbusim::test {
namespace {

class SearchCommand : public CommandTest {
protected:
    const std::string qaec = "--data-bits 24 --correct 1,11,101,111,1111 ";

    ProgramResult search(const std::string& options) const { return run("search " + options); }
    nlohmann::json result_of(const std::string& options) const {
        return json_of("search " + options);
    }
    void expect_refused(const std::string& options, const std::string& message) const {
        CommandTest::expect_refused("search " + options, message);
    }

    std::string file(const char* name) const { return contents_of(folder.path() / name); }

    /// Runs the commands recorded beside the shipped matrices that take so many steps.
    void expect_shipped_matrices(unsigned least_steps, unsigned most_steps, unsigned count) const {
        std::istringstream source(contents_of(source_path("models/codes/src/families/burst.cpp")));
        for (std::string line; std::getline(source, line);) {
            const std::size_t options = line.find("--data-bits");
            if (options == std::string::npos) continue;
            const std::size_t steps = std::stoul(line.substr(line.rfind(' ')));
            if (steps < least_steps || steps > most_steps) continue;
            const nlohmann::json result = result_of(line.substr(options));
            const std::size_t bursts = result["correct"].size();
            const auto code = (bursts == 2   ? make_secdaec
                               : bursts == 4 ? make_bec3
                                             : make_qaec)(result["k"]);
            std::vector<std::string> rows;
            for (const Bits& row : code->parity_checks()) rows.push_back(row.binary(code->n()));
            EXPECT_EQ(result["h"], rows) << line;
            --count;
        }
        EXPECT_EQ(count, 0U);
    }
};

TEST_F(SearchCommand, GivesTheQuickShippedMatricesAgain) {
    expect_shipped_matrices(1, 16, 6);
}

TEST_F(SearchCommand, DISABLED_GivesTheSlowShippedMatricesAgain) {
    expect_shipped_matrices(17, 1000, 3);
}

TEST_F(SearchCommand, WritesACodeFileThatOtherCommandsTake) {
    const nlohmann::json result =
        result_of("--data-bits 16 --correct 1,11,1001,1011,1101 --steps 3 --out a.toml --name x");
    const auto code = read_code_file(folder.path() / "a.toml").code;
    unsigned ones = 0;
    for (const Bits& row : code->parity_checks()) ones += row.count();
    EXPECT_EQ(result["total_ones"], ones);
    EXPECT_EQ(result["n"], code->n());
    EXPECT_EQ(code->name(), "x");
}

TEST_F(SearchCommand, PrintsTheCodeFileIfThereIsNoOut) {
    const std::string printed = search(qaec + "--steps 2").out;
    search(qaec + "--steps 2 --out a.toml");
    EXPECT_THAT(printed, testing::EndsWith(file("a.toml")));
}

TEST_F(SearchCommand, ResumesWhereItStopped) {
    search(qaec + "--seed 5 --steps 8 --jobs 2 --out straight.toml");
    search(qaec + "--seed 5 --steps 2 --jobs 1 --out paused.toml");
    EXPECT_NE(file("paused.toml"), file("straight.toml"));
    EXPECT_EQ(result_of(qaec + "--steps 8 --out paused.toml")["resumed"], true);
    EXPECT_EQ(file("paused.toml"), file("straight.toml"));
}

TEST_F(SearchCommand, NeverReplacesABetterMatrix) {
    search(qaec + "--steps 12 --out a.toml");
    const std::string better = file("a.toml");
    EXPECT_EQ(search(qaec + "--steps 1 --seed 9 --out a.toml").status, 0);
    EXPECT_EQ(file("a.toml"), better);
}

TEST_F(SearchCommand, NeverReplacesAnotherFile) {
    search(qaec + "--steps 1 --out a.toml");
    const std::string searched = file("a.toml");
    for (const std::string& text : {searched + "# mine\n", hamming_file, std::string("a letter")}) {
        folder.write("b.toml", text);
        expect_refused(qaec + "--steps 2 --out b.toml", "would be lost");
        EXPECT_EQ(file("b.toml"), text);
    }
    expect_refused(qaec + "--minimise row --out a.toml", "would be lost");
    expect_refused("--data-bits 24 --correct 1,11 --out a.toml", "would be lost");
    EXPECT_EQ(file("a.toml"), searched);
}

TEST_F(SearchCommand, ResumesFromTheFileAloneAndKeepsItsCosts) {
    result_of(qaec + "--minimise row --steps 1 --out a.toml");
    const CircuitCost cost{1, 1, 1, CostBasis::synthesised, "a flow"};
    write_code_file_costs(folder.path() / "a.toml", {cost, cost});
    const nlohmann::json resumed = result_of("--resume a.toml --steps 2");
    EXPECT_EQ(resumed["h"], result_of(qaec + "--minimise row --steps 2")["h"]);
    EXPECT_THAT(file("a.toml"), testing::HasSubstr("steps = 2\n\n[encoder]"));
}

TEST_F(SearchCommand, StartsFromAUsersMatrix) {
    folder.write("mine.toml", hamming_file);
    const nlohmann::json result =
        result_of("--data-bits 4 --correct 1 --resume mine.toml --out new.toml");
    EXPECT_EQ(result["h"][0], "1101100");
    EXPECT_EQ(result["stopped_by"], "lightest");
    EXPECT_EQ(read_code_file(folder.path() / "new.toml").code->name(), "mine-7-4");
    expect_refused("--data-bits 4 --correct 1,11 --resume mine.toml", "does not fit the search");
}

TEST_F(SearchCommand, SavesAsItGoesAndReportsItsBestOnCtrlC) {
    const ProgramResult result = run_program(
        {"bash", "-c",
         R"("$0" search --data-bits 32 --correct 1,11,101,111,1111 --time 5min --out a.toml --json &
            while [ ! -e a.toml ] && kill -0 $!; do sleep 0.02; done; kill -INT $!; wait $!)",
         build_path("mbusim")},
        "", folder.path());
    ASSERT_EQ(result.status, 0) << result.err;
    const nlohmann::json document = nlohmann::json::parse(result.out);
    EXPECT_EQ(document["stopped_by"], "interrupt");
    EXPECT_THAT(file("a.toml"), testing::HasSubstr(document["h"][0].get<std::string>()));
}

TEST_F(SearchCommand, FailsAtItsTimeLimitIfNothingWasFound) {
    const ProgramResult result =
        search("--data-bits 1 --correct 1,11 --check-bits 3 --time 50ms --out a.toml");
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, testing::HasSubstr("no matrix found"));
    EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

TEST_F(SearchCommand, RefusesBadOptionsBeforeItStarts) {
    expect_refused(qaec + "--check-bits 7", "--check-bits: the counting bound");
    expect_refused("--data-bits 16 --correct 1,12", "--correct: cannot read \"12\"");
    expect_refused("--correct 1", "--data-bits is missing");
    expect_refused(qaec + "--minimise rows", "did you mean \"row\"");
    expect_refused(qaec + "--time 0s", "--time");
    expect_refused(qaec + "--name a/b", "--name");
    expect_refused(qaec + "--out nowhere/a.toml", "nowhere");
    expect_refused(qaec + "--resume gone.toml", "gone.toml");
}

TEST_F(SearchCommand, RefusesAnOutThatIsNoRegularFile) {
    for (const std::string path : {"-", "/dev/stderr", "/dev/fd/2", "/proc/self/fd/2"}) {
        const ProgramResult result = run_mbusim(
            {"search", "--data-bits", "4", "--correct", "1", "--steps", "1", "--out", path});
        EXPECT_THAT(result.err, testing::HasSubstr("no regular file")) << path;
    }
}

TEST_F(SearchCommand, FindsSecDedAndProvesItLightest) {
    const nlohmann::json result =
        result_of("--data-bits 32 --correct 1 --detect any:2 --out a.toml");
    EXPECT_EQ(result["n"], 39);
    EXPECT_EQ(result["total_ones"], 7 + 3 * 32);
    EXPECT_EQ(result["stopped_by"], "lightest");
    const auto code = read_code_file(folder.path() / "a.toml").code;
    for (unsigned high = 0; high < 39; ++high) {
        for (unsigned low = 0; low < high; ++low)
            EXPECT_EQ(code->decode(Bits::at({low, high})).status, Status::uncorrectable);
    }
    EXPECT_EQ(result_of("--resume a.toml")["detect"], nlohmann::json{"any:2"});
}

TEST_F(SearchCommand, SaysWhatSecDedDaecCannotPromise) {
    const auto miscorrected_pairs = [&](const char* name) {
        const auto code = read_code_file(folder.path() / name).code;
        unsigned pairs = 0;
        for (unsigned high = 0; high < code->n(); ++high) {
            for (unsigned low = 0; low + 1 < high; ++low)
                pairs +=
                    code->decode(Bits::at({low, high})).status != Status::uncorrectable ? 1 : 0;
        }
        return pairs;
    };
    const std::string goal = "--data-bits 16 --correct 1,11 --detect any:2 --steps 2 ";
    EXPECT_EQ(result_of(goal + "--out strict.toml")["miscorrected"], 0);
    EXPECT_EQ(miscorrected_pairs("strict.toml"), 0U);

    const ProgramResult tight = search(goal + "--check-bits 6 --out tight.toml");
    const std::string statement =
        concat(miscorrected_pairs("tight.toml"), " of the 210 patterns to flag");
    EXPECT_THAT(tight.err, testing::HasSubstr(statement));
    EXPECT_THAT(file("tight.toml"), testing::AllOf(testing::HasSubstr(statement),
                                                   testing::Not(testing::HasSubstr("detect ="))));
    const std::string saved = file("tight.toml");
    EXPECT_THAT(search("--resume tight.toml --steps 2").err, testing::HasSubstr(statement));
    EXPECT_EQ(file("tight.toml"), saved);
}

TEST_F(SearchCommand, RefusesDetectionAndTailoringThatCannotBe) {
    const std::string goal = "--data-bits 32 --correct 1,11 ";
    expect_refused(goal + "--detect 11", "--detect: \"11\" cannot be both");
    expect_refused(goal + "--detect any", "--detect: cannot read");
    expect_refused(goal + "--detect any:9", "--detect: the search can follow");
    expect_refused(goal + "--detect any:3 --check-bits 9", "Hamming bound");
    expect_refused(goal + "--minimise silent", "with --config");
    expect_refused(goal + "--set seed=2", "no configuration");
    folder.write("calm.toml", "seed = 1");
    expect_refused(goal + "--config calm.toml", "no strikes");
}

/// Strikes that no code of bursts was made for. At interleave 2 they leave 1, 11, 1001 and 10101.
constexpr const char* gapped_strikes = R"(
memory = {size = '1 KiB', interleave = 2}
ecc.code = 'secded-22-16'
scrub.period = '1 ms'
[faults]
rate = '1e-7 /bit/day'
patterns = [{cells = ['###'], weight = 90}, {cells = ['#.....#'], weight = 9}, {cells = ['#...#...#'], weight = 1}]
)";

TEST_F(SearchCommand, TailorsACodeThatNoSingleStrikePassesSilently) {
    folder.write("part.toml", gapped_strikes);
    const std::string goal =
        "--config part.toml --correct 1,11 --check-bits 7 --steps 4 --out a.toml";
    const nlohmann::json result = result_of(goal);
    const nlohmann::json& verdicts = result["lifetime"];
    ASSERT_EQ(verdicts.size(), 4U);
    EXPECT_EQ(verdicts[0]["code"], "tailored-23-16");
    EXPECT_LT(verdicts[0]["fit"]["silent"], 1e-9 * verdicts[0]["fit"]["total"].get<double>());
    EXPECT_EQ(verdicts[1]["from_catalogue"], true);
    EXPECT_EQ(verdicts[2]["shapes"], "equal clusters");
    const double total = json_of("lifetime part.toml --set ecc.code=a.toml")["fit"]["total"];
    EXPECT_NEAR(verdicts[0]["fit"]["total"], total, 0.01 * total);

    const std::string text = file("a.toml");
    EXPECT_EQ(result_of(goal + " --jobs 1")["resumed"], true);
    EXPECT_EQ(result_of(result["command"].get<std::string>().substr(14) + " --jobs 1")["h"],
              result["h"]);
    folder.write("part.toml", std::string(gapped_strikes) + "rate_counts = 'upsets'");
    expect_refused(goal, "made for another goal");
    EXPECT_EQ(file("a.toml"), text);
}

TEST_F(SearchCommand, TailorsWithTheCheckBitsOfTheConfiguredCodeOrTheResumedFile) {
    folder.write("part.toml", gapped_strikes);
    EXPECT_EQ(result_of("--config part.toml --steps 1")["n"], 22);
    EXPECT_EQ(result_of("--config part.toml --check-bits 7 --steps 1 --out a.toml")["n"], 23);
    EXPECT_EQ(result_of("--config part.toml --resume a.toml --steps 2")["n"], 23);
}

TEST_F(SearchCommand, TakesAGeneratedCodeAsItsRival) {
    folder.write("part.toml", gapped_strikes);
    const nlohmann::json result =
        result_of("--config part.toml --data-bits 8 --check-bits 8 --minimise failures --steps 1");
    EXPECT_THAT(result["lifetime"][1]["code"].get<std::string>(),
                testing::MatchesRegex("(bch2|rs4)-16-8"));
}

TEST_F(SearchCommand, ChoosesToCorrectWhatStrikes) {
    folder.write("part.toml", gapped_strikes);
    const nlohmann::json result = result_of(
        "--config part.toml --minimise failures --detect 111 --check-bits 8 --steps 4 --out "
        "a.toml");
    const nlohmann::json fit = json_of("lifetime part.toml --set ecc.code=a.toml")["fit"];
    EXPECT_EQ(fit["single_strikes"], 0);
    EXPECT_GT(result["lifetime"][1]["fit"]["total"], 1e6 * fit["total"].get<double>());
    EXPECT_THAT(file("a.toml"), testing::HasSubstr("detect = [\"111\"]"));
}

}  // namespace
}  // namespace mbusim::test
