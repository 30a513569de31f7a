#include <gmock/gmock.h>

#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include <mbusim/codes/catalogue.hpp>
#include <mbusim/codes/families/dected.hpp>
#include <mbusim/codes/families/hsiao.hpp>
#include <mbusim/codes/families/opc.hpp>
#include <mbusim/codes/families/parity3d.hpp>
#include <mbusim/codes/families/pcosa_large.hpp>
#include <mbusim/codes/families/tmr.hpp>

#include "enumeration.hpp"
#include "harness/refusal.hpp"

namespace mbusim::test {
namespace {

TEST(Catalogues, NameEachCodeOnce) {
    const std::vector<std::string> names = Catalogue::standard().names();
    EXPECT_EQ(std::set(names.begin(), names.end()).size(), names.size());
}

TEST(Catalogues, FindANameInAnyLetterCase) {
    EXPECT_TRUE(Catalogue::standard().contains("CLC-A-65-32"));
    EXPECT_EQ(Catalogue::standard().find("PCoSA-64-16")->name(), "pcosa-64-16");
}

TEST(Catalogues, TakeANewCodeButNotATakenName) {
    Catalogue catalogue = Catalogue::standard();
    const CodePtr wide = make_hsiao(128);
    catalogue.add(wide);  // it takes the generated one's place
    EXPECT_EQ(catalogue.names().size(), Catalogue::standard().names().size());
    EXPECT_EQ(catalogue.find("secded-137-128"), wide);
    EXPECT_EQ(catalogue.names().back(), "secded-137-128");
    EXPECT_THAT(refusal_of([&] { catalogue.add(make_hsiao(32)); }),
                testing::HasSubstr("already has a code \"secded-39-32\""));
}

TEST(Catalogues, SuggestTheNearestName) {
    EXPECT_THAT(refusal_of([] { standard_code("mrsc-32-61"); }),
                testing::HasSubstr("did you mean \"mrsc-32-16\""));
}

TEST(Families, RefuseSizesThatTheyDoNotHave) {
    EXPECT_THAT(refusal_of([] { make_dected(114); }), testing::HasSubstr("at most 113"));
    EXPECT_THAT(refusal_of([] { make_tmr(65); }), testing::HasSubstr("1 to 64"));
    EXPECT_THAT(refusal_of([] { make_opc(5); }), testing::HasSubstr("no OPC-5"));
    EXPECT_THAT(refusal_of([] { make_parity3d(0); }), testing::HasSubstr("2, 4 or 8"));
    EXPECT_THAT(refusal_of([] { make_pcosa_large(12); }), testing::HasSubstr("rows of 12"));
    EXPECT_THAT(refusal_of([] { make_pcosa_large(4); }), testing::HasSubstr("use the class Pcosa"));
}

TEST(CodecCosts, AreThePapersFigures) {
    struct Figures {
        const char* code;
        std::vector<double> encoder;  ///< area, power and delay; empty if no paper has them
        std::vector<double> decoder;
        const char* paper;
    };
    for (const Figures& published :
         std::vector<Figures>{{"pcosa-64-16", {528, 0.043, 0.43}, {10051, 0.848, 1.91}, "PCoSA"},
                              {"pbd-36-16", {154, 0.010, 0.13}, {415, 0.031, 0.60}, "PCoSA"},
                              {"mrsc-32-16", {251, 0.009, 0.14}, {931, 0.065, 1.055}, "MRSC"},
                              {"matrix-32-16", {298, 0.010, 0.15}, {1210, 0.059, 1.264}, "MRSC"},
                              {"clc-s-40-16", {435, 0.024, 0.35}, {1351, 0.076, 1.326}, "MRSC"},
                              {"rm-32-16", {504, 0.037, 0.74}, {4312, 0.737, 2.124}, "MRSC"},
                              {"clc-s-39-16", {}, {1194, 0.085, 1.37}, "CLC-A"},
                              {"clc-e-39-16", {}, {2612, 0.268, 2.55}, "CLC-A"},
                              {"clc-s-65-32", {}, {2403, 0.362, 1.4}, "CLC-A"},
                              {"clc-a-65-32", {}, {2463, 0.423, 2.0}, "CLC-A"},
                              {"clc-e-65-32", {}, {5283, 1.040, 2.7}, "CLC-A"},
                              {"pcosa-full-64-16", {}, {}, ""},
                              {"secded-39-32", {}, {}, ""}}) {
        SCOPED_TRACE(published.code);
        const CodecCost cost = standard_code(published.code)->cost();
        for (const auto& [circuit, figures] : {std::pair{cost.encoder, published.encoder},
                                               std::pair{cost.decoder, published.decoder}}) {
            EXPECT_EQ(circuit.basis == CostBasis::published, !figures.empty());
            if (figures.empty()) continue;
            EXPECT_THAT(figures,
                        testing::ElementsAre(circuit.area_um2, circuit.power_mw, circuit.delay_ns));
            EXPECT_THAT(circuit.source, testing::StartsWith(published.paper));
        }
    }
}

TEST(CodecCosts, AreEstimatedWithinTheStatedErrorOfTheSynthesised) {
    const Catalogue catalogue = Catalogue::standard();
    const auto is_modelled = testing::Matches(
        testing::MatchesRegex("(parity|secded|secdaec|bec3|qaec|dected|bch.|rs.|ols.)-.*"));
    std::map<std::string, std::vector<double>> errors;
    for (const std::string& name : catalogue.names()) {
        const CodePtr code = catalogue.find(name);
        if (!code->known_costs().decoder.synthesised || code->n() == code->k()) continue;
        const CodecCost measured = code->cost(CostPreference::synthesised);
        const CodecCost estimate = estimate_cost(*code);
        const auto add = [&](const std::string& figure, double estimated, double real) {
            if (real > 0)
                errors[(is_modelled(name) ? "" : "other ") + figure].push_back(
                    std::abs(estimated / real - 1));
        };
        for (const auto& [circuit, member] :
             {std::pair{"encoder", &CodecCost::encoder}, {"decoder", &CodecCost::decoder}}) {
            add(concat(circuit, " area"), (estimate.*member).area_um2, (measured.*member).area_um2);
            add(concat(circuit, " power"), (estimate.*member).power_mw,
                (measured.*member).power_mw);
            add(concat(circuit, " delay"), (estimate.*member).delay_ns,
                (measured.*member).delay_ns);
        }
    }
    // The mean and the worst, as docs/costs.md states them.
    for (const auto& [figure, mean, worst] : {std::tuple{"encoder area", 0.15, 0.2},
                                              {"encoder power", 0.1, 0.2},
                                              {"encoder delay", 0.15, 0.5},
                                              {"decoder area", 0.15, 0.4},
                                              {"decoder power", 0.2, 0.4},
                                              {"decoder delay", 0.1, 0.25},
                                              {"other decoder area", 1.1, 7.3},
                                              {"other decoder delay", 0.6, 2.1}}) {
        const std::vector<double>& all = errors.at(figure);
        EXPECT_LT(std::accumulate(all.begin(), all.end(), 0.0) / static_cast<double>(all.size()),
                  mean + 0.005)
            << figure;
        EXPECT_LT(*std::max_element(all.begin(), all.end()), worst + 0.005) << figure;
    }
}

TEST(CodecCosts, OfStrongerCodesAreEstimatedHigher) {
    double delay = 0;
    double area = 0;
    for (const char* name : {"parity-33-32", "bch1-38-32", "qaec-40-32", "ols2-60-32", "bch2-45-32",
                             "bch3-51-32", "bch4-56-32"}) {
        const CircuitCost decoder = estimate_cost(*standard_code(name)).decoder;
        EXPECT_GT(decoder.delay_ns, std::exchange(delay, decoder.delay_ns)) << name;
        EXPECT_GT(decoder.area_um2, std::exchange(area, decoder.area_um2)) << name;
    }
}

TEST(CodecCosts, FallBackFromThePreferredKindToTheOtherAndThenToAnEstimate) {
    const auto code = make_hsiao(32);
    const CircuitCost stated{1, 1, 1, CostBasis::declared, "its author"};
    const CircuitCost synthesised{2, 2, 2, CostBasis::synthesised, "synthesis"};
    code->set_known_costs({{}, {stated, synthesised}});
    EXPECT_EQ(code->cost().encoder.basis, CostBasis::estimated);
    EXPECT_EQ(code->cost().decoder.source, "its author");
    EXPECT_EQ(code->cost(CostPreference::synthesised).decoder.source, "synthesis");
    code->set_known_costs({{stated, {}}, {{}, synthesised}});
    EXPECT_EQ(code->cost(CostPreference::synthesised).encoder.source, "its author");
    EXPECT_EQ(code->cost().decoder.source, "synthesis");
}

}  // namespace
}  // namespace mbusim::test
