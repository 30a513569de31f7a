#include <gmock/gmock.h>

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
    EXPECT_FALSE(catalogue.contains("secded-137-128"));
    catalogue.add(wide);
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
