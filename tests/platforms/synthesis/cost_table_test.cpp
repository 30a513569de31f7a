#include <mbusim/synthesis/papers.hpp>

#include "fixture.hpp"

namespace mbusim::test {
namespace {

constexpr const char* regenerate =
    "run: build/mbusim cost --table models/codes/src/synthesised_costs.inc";

TEST(CostTable, WasMadeFromTodaysVerilog) {
    const std::string table = contents_of(source_path("models/codes/src/synthesised_costs.inc"));
    const Catalogue catalogue = Catalogue::standard();
    for (const std::string& name : catalogue.names()) {
        const CodePtr code = catalogue.find(name);
        if (code->description().model_only) continue;
        const std::size_t start = table.find('"' + name + '"');
        ASSERT_NE(start, std::string::npos) << name << " has no row; " << regenerate;
        EXPECT_THAT(table.substr(start, table.find('\n', start) - start),
                    testing::EndsWith(verilog_fingerprint(*code)))
            << regenerate;
    }
}

TEST(CostTable, HoldsWhatTheFlowGives) {
    if (!std::filesystem::exists(osu018)) GTEST_SKIP() << "the table's library is not installed";
    // Other versions of the tools map and estimate differently, and other builds a little.
    const bool same_tools = contents_of(source_path("models/codes/src/synthesised_costs.inc"))
                                .find(SynthesisFlow().tools()) != std::string::npos;
    const double tolerance = same_tools ? 0.1 : 0.25;
    const auto codes_of = [](std::vector<std::string> command) {
        command.insert(command.end(), {"none-8-8", "secded-22-16", "clc-a-39-16"});
        return json_from(command)["codes"];
    };
    const auto shipped = codes_of({"codes", "--costs", "synthesised"});
    const auto fresh = codes_of({"cost"});
    ASSERT_EQ(fresh.size(), 3U);
    for (std::size_t index = 0; index < fresh.size(); ++index) {
        for (const char* circuit : {"encoder", "decoder"}) {
            EXPECT_EQ(shipped[index][circuit]["source"], fresh[index][circuit]["source"]);
            for (const char* figure : {"area_um2", "power_mw", "delay_ns"}) {
                const double expected = shipped[index][circuit][figure];
                EXPECT_NEAR(fresh[index][circuit][figure], expected, tolerance * expected)
                    << regenerate;
            }
        }
    }
}

TEST(CostTable, LeavesNoEstimateButThatOfTheUpperBound) {
    for (const std::string kind : {"published", "synthesised"}) {
        const auto document = json_from({"codes", "--costs", kind});
        for (const auto& code : document["codes"]) {
            const bool bound = code["name"] == "pcosa-full-64-16";
            EXPECT_EQ(code["upper_bound"], bound);
            for (const char* circuit : {"encoder", "decoder"}) {
                EXPECT_THAT(code[circuit]["source"].get<std::string>(),
                            testing::ContainsRegex(bound                 ? "^estimate.*upper bound"
                                                   : kind == "published" ? "^synthesised| paper"
                                                                         : "^synthesised"));
            }
        }
    }
}

/// The papers' codes, as if the flow had measured exactly `factor` times what they publish.
std::vector<MeasuredCodec> published_times(double factor) {
    const Catalogue catalogue = Catalogue::standard();
    const auto netlist = [&](const CircuitCost& cost) {
        return Netlist{cost.area_um2 * factor, cost.power_mw * 2 * factor,
                       cost.delay_ns * 4 * factor};
    };
    std::vector<MeasuredCodec> codecs;
    for (const std::string& name : codes_costed_by_papers(catalogue)) {
        const CodePtr code = catalogue.find(name);
        const CodecCost cost = code->cost();
        codecs.push_back({code, netlist(cost.encoder), {1, 1, 1}, netlist(cost.decoder)});
    }
    return codecs;
}

TEST(CostFit, RecoversEachFactorFromTheDecodersWithoutStatus) {
    const CostFit fit = fit_to_published(published_times(10));
    EXPECT_EQ(fit.points.size(), 6U + 11U);
    EXPECT_DOUBLE_EQ(fit.scale.area, 0.1);
    EXPECT_DOUBLE_EQ(fit.scale.power, 0.05);
    EXPECT_DOUBLE_EQ(fit.scale.delay, 0.025);
}

TEST(CostFit, WeighsASmallCircuitLikeALargeOne) {
    std::vector<MeasuredCodec> codecs = published_times(1);
    for (MeasuredCodec& codec : codecs) {
        if (codec.code->name() == "pcosa-64-16") codec.data_path.area_um2 *= 3;
        if (codec.code->name() == "pbd-36-16") codec.encoder.area_um2 /= 3;
    }
    EXPECT_DOUBLE_EQ(fit_to_published(codecs).scale.area, 1);
}

TEST(CostClaims, HoldOnThePapersOwnFiguresAndFailOnOthers) {
    std::vector<MeasuredCodec> codecs = published_times(1);
    const auto failures = [&] {
        std::vector<std::string> ratios;
        for (const CostClaim& claim : check_cost_claims(codecs)) {
            const bool has_figures = claim.claim.find("CLC") != std::string::npos;
            if (has_figures && !claim.holds()) ratios.push_back(claim.ratio_of);
        }
        return ratios;
    };
    EXPECT_THAT(failures(), testing::IsEmpty());
    for (MeasuredCodec& codec : codecs) {
        if (codec.code->name() == "rm-32-16") codec.data_path.area_um2 = 900;
    }
    EXPECT_THAT(failures(), testing::ElementsAre("decoder area, mrsc-32-16 / rm-32-16"));
}

}  // namespace
}  // namespace mbusim::test
