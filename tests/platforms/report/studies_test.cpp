// The ready studies, with fewer points: each must still show what docs/studies.md says of it.
#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <sstream>

#include <mbusim/text/table_reader.hpp>

#include "harness/files.hpp"
#include "harness/program.hpp"

namespace mbusim::test {
namespace {

using Row = std::map<std::string, std::string>;

class Studies : public testing::Test {
protected:
    void sweep(const std::string& study, std::vector<std::string> options) const {
        options.insert(options.begin(),
                       {"sweep", source_path("configs/studies/" + study), "--out", out_.path()});
        const ProgramResult result = run_mbusim(options);
        EXPECT_EQ(result.status, 0) << result.err;
    }

    /// A figure of the first row of results.csv that holds all these values.
    double figure(const std::string& column, const Row& values) const {
        std::istringstream lines(contents_of(out_.path() / "results.csv"));
        std::vector<std::string> header;
        std::vector<std::string> cells;
        for (std::string line; std::getline(lines, line);) {
            split_row(line, ',', header.empty() ? header : cells);
            Row row;
            for (std::size_t i = 0; i < cells.size(); ++i) row[header.at(i)] = cells[i];
            if (std::includes(row.begin(), row.end(), values.begin(), values.end())) {
                return std::stod(row.at(column));
            }
        }
        throw std::runtime_error("no row has " + testing::PrintToString(values));
    }

private:
    ScratchFolder out_;
};

TEST_F(Studies, EveryPointOfEachIsValid) {
    for (const auto& file : std::filesystem::directory_iterator(source_path("configs/studies"))) {
        // A shard checks all points, and this one runs only the first.
        const ScratchFolder out;
        const ProgramResult result =
            run_mbusim({"sweep", file.path(), "--out", out.path(), "--shard", "1/1000"});
        EXPECT_EQ(result.status, 0) << result.err;
    }
}

TEST_F(Studies, AdaptiveClcHasNearlyTheSpeedOfStandardAndTheReliabilityOfExtended) {
    sweep("clc.toml",
          {"--set=faults.acceleration=1e10", R"(--set=sweep.memory.clock=["500 MHz", "625 MHz"])"});
    const auto of = [&](const char* column, const std::string& kind, const char* clock) {
        return figure(column, {{"ecc.code", "clc-" + kind + "-65-32"}, {"memory.clock", clock}});
    };
    EXPECT_NEAR(of("slowdown", "a", "500 MHz"), of("slowdown", "s", "500 MHz"), 0.001);
    EXPECT_GT(of("slowdown", "e", "500 MHz"), of("slowdown", "a", "500 MHz") + 0.1);
    // Here one adaptive pass needs two cycles, as the extended decoder does.
    EXPECT_NEAR(of("slowdown", "a", "625 MHz"), of("slowdown", "e", "625 MHz"), 0.001);

    const auto fit = [&](const char* kind) { return of("fit.total", kind, "500 MHz"); };
    EXPECT_LT(fit("a"), (fit("s") + fit("e")) / 2);
    EXPECT_LT(fit("e"), fit("s"));
}

TEST_F(Studies, WithCorrectionOnlyOnErrorExtendedClcIsAsFastAsAdaptive) {
    sweep("controllers.toml",
          {"--set=memory.clock=500 MHz", R"(--set=sweep.ecc.code=["clc-a-65-32", "clc-e-65-32"])"});
    const auto lead_of_adaptive = [&](const std::string& controller) {
        const auto of = [&](const char* code) {
            return figure("slowdown",
                          {{"extends", "../controllers/" + controller}, {"ecc.code", code}});
        };
        return of("clc-e-65-32") - of("clc-a-65-32");
    };
    EXPECT_GT(lead_of_adaptive("inline.toml"), 0.1);
    EXPECT_NEAR(lead_of_adaptive("cortex-r.toml"), 0, 0.001);
}

TEST_F(Studies, InLowOrbitInterleavedSecdedBeatsAPlainTwoDimensionalCode) {
    sweep("low-orbit.toml", {R"(--set=sweep.ecc.code=["secded-39-32", "mrsc-32-16"])",
                             "--set=sweep.memory.interleave=[1, 16]"});
    const auto of = [&](const char* column, const char* code, const char* layout,
                        const char* ways) {
        return figure(column,
                      {{"ecc.code", code}, {"memory.layout", layout}, {"memory.interleave", ways}});
    };
    const double best_plain = of("fit_interval.total.low", "mrsc-32-16", "tile", "1");
    EXPECT_GT(of("fit.total", "secded-39-32", "line", "1"), best_plain);
    EXPECT_LT(of("fit_interval.total.high", "secded-39-32", "line", "16"), best_plain);
    // SEC-DED's grid is one row, so its tile is its line.
    EXPECT_EQ(of("fit.total", "secded-39-32", "tile", "16"),
              of("fit.total", "secded-39-32", "line", "16"));
}

TEST_F(Studies, EqualClustersRankTilesAndSecdedTheOtherWayRound) {
    const auto tiles_over_secded = [&](std::vector<std::string> options) {
        options.insert(options.end(), {R"(--set=sweep.ecc.code=["secded-39-32", "rm-32-16"])",
                                       "--set=memory.interleave=4", "--set=memory.layout=tile",
                                       "--only=lifetime"});
        sweep("low-orbit.toml", options);
        return figure("fit.total", {{"ecc.code", "rm-32-16"}}) /
               figure("fit.total", {{"ecc.code", "secded-39-32"}});
    };
    EXPECT_GT(tiles_over_secded({}), 50);
    EXPECT_LT(tiles_over_secded({"--set=faults.steps=[]"}), 0.8);
}

TEST_F(Studies, ScrubbingCuresOnlyPilingUpAndCostsOnlyWhenVeryFast) {
    sweep("scrubbing.toml", {"--set=ecc.code=secded-39-32",
                             R"(--set=sweep.scrub.period=["300 us", "1 s", "1 min"])"});
    const auto of = [&](const char* column, const char* ways, const char* period) {
        return figure(column, {{"memory.interleave", ways}, {"scrub.period", period}});
    };
    EXPECT_NEAR(of("fit.total", "4", "1 min") / of("fit.total", "4", "1 s"), 1, 0.1);
    EXPECT_NEAR(of("fit.total", "32", "1 min") / of("fit.total", "32", "1 s"), 60, 6);

    const double unhindered = of("bytes_per_second", "32", "1 min");
    EXPECT_GT(of("bytes_per_second", "32", "1 s"), 0.999 * unhindered);
    EXPECT_LT(of("bytes_per_second", "32", "300 us"), 0.95 * unhindered);
}

}  // namespace
}  // namespace mbusim::test
