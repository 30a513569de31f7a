#include <cmath>

#include <mbusim/faults/settings.hpp>

#include "harness/refusal.hpp"

namespace mbusim::test {
namespace {

using testing::StartsWith;

std::string refusal_of_mission(const Mission& mission) {
    return refusal_of([&] { check_mission(mission); });
}

TEST(Missions, AreRefusedAtTheKeyThatIsWrong) {
    EXPECT_NO_THROW(check_mission({1, {{"a", 0.1, {}}, {"b", 0.2, {}}, {"c", 0.7, {}}}}));
    for (const double bad : {0.0, -1.0, std::nan(""), HUGE_VAL}) {
        EXPECT_THAT(refusal_of_mission({bad, {}}), StartsWith("mission.duration:"));
    }
    for (const double bad : {0.6, -0.1, std::nan("")}) {
        EXPECT_THAT(refusal_of_mission({1, {{"a", 0.5, {}}, {"b", bad, {}}}}),
                    StartsWith("mission.phase.1.share:"));
    }
    EXPECT_THAT(refusal_of_mission({1, {{"a", 0.5, {-1}}}}), StartsWith("mission.phase.0.rate:"));
}

}  // namespace
}  // namespace mbusim::test
