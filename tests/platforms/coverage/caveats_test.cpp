// A code's caveats go with every result for it.

#include "harness/command.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;

using Caveats = CommandTest;

TEST_F(Caveats, CallPcosaAReconstructionBesideItsResults) {
    for (const std::string command :
         {"codes", "explain pcosa-64-16 --flip D0", "coverage pcosa-64-16 --flips 1",
          "reproduce pcosa --samples 100"}) {
        for (const char* format : {"", " --json"}) {
            EXPECT_THAT(run(command + format).out, HasSubstr("pcosa-64-16: a reconstruction"))
                << command;
        }
    }
    EXPECT_THAT(run("coverage pcosa-64-16 --flips 1 --csv -").err, HasSubstr("reconstruction"));
    EXPECT_THAT(run("rtl pcosa-64-16 --out rtl").err, HasSubstr("reconstruction"));
    EXPECT_THAT(json_of("codes secded-39-32")["codes"][0]["caveats"], testing::IsEmpty());
}

TEST_F(Caveats, OfTheConfigurationReachCoverageToo) {
    EXPECT_THAT(run("coverage secded-39-32 --flips 1 --samples 10 --set memory.size=4mb").err,
                HasSubstr("4mb"));
}

TEST_F(Caveats, TellOfSynthesisedCostsOfZero) {
    folder.write("mine.toml",
                 "h = ['1101100', '1011010', '0111001']\ncorrect = ['1']\n"
                 "[decoder]\narea_um2 = 0\npower_mw = 0\ndelay_ns = 0\nbasis = 'synthesised'\n");
    for (const char* command : {"codes mine.toml", "coverage mine.toml --flips 1"}) {
        EXPECT_THAT(run(command).out, HasSubstr("cost of zero for decoder.area_um2")) << command;
    }
}

}  // namespace
}  // namespace mbusim::test
