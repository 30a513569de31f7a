#include <gmock/gmock.h>

#include <mbusim/sweep/plan.hpp>

namespace mbusim::test {
namespace {

/// The pieces that differ between the two points of a sweep, and whether its axis is a condition.
std::string effects_of(const std::string& list) {
    const Policies policies{{"own", std::make_shared<ControllerPolicy>()}};
    const sweep::Plan plan(Settings({}, {"sweep." + list}, Catalogue::standard(), policies), "");
    const sweep::Manifest& manifest = plan.manifest();
    std::string effects = manifest.space.axes().at(0).condition ? "condition:" : "design:";
    for (const sweep::PieceKind kind : sweep::piece_kinds) {
        if (manifest.piece(0, kind).key != manifest.piece(1, kind).key) {
            effects += concat(' ', name_of(kind));
        }
    }
    return effects;
}

TEST(PieceKeys, FollowTheRowsOfTheKeys) {
    EXPECT_EQ(effects_of("controller.policy=[standard, own]"), "condition: run lifetime");
    EXPECT_EQ(effects_of("memory.image_format=[auto, vmem]"), "condition: run lifetime coverage");
    EXPECT_EQ(effects_of("workload.0.repeat=[1, 2]"), "condition: run baseline");
    EXPECT_EQ(effects_of("mission.phase=[[], [{share = 0.5}]]"), "condition: lifetime coverage");
    EXPECT_EQ(effects_of("faults.source=[[], [{rate = '1 FIT/Mbit'}]]"),
              "condition: run lifetime coverage");
    EXPECT_EQ(
        effects_of(
            "mission.phase=[[{share = 0.5}], [{share = 0.5, source = [{rate = '1 FIT/Mbit'}]}]]"),
        "condition: lifetime coverage");
    EXPECT_EQ(effects_of("faults.observed=[off, 10]"), "condition: lifetime");
    EXPECT_EQ(effects_of("memory.size=[1 kb, 1 KiB]"), "condition: run");
    EXPECT_EQ(effects_of("ecc=[{}, {write_back = false}]"), "design: run");
    EXPECT_EQ(effects_of("ecc=[{}, {costs = 'synthesised'}]"), "condition: run");
}

}  // namespace
}  // namespace mbusim::test
