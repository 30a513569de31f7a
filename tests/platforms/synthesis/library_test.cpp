#include <boost/algorithm/string/replace.hpp>

#include <mbusim/synthesis/codecs.hpp>

#include "fixture.hpp"
#include "harness/refusal.hpp"

namespace mbusim::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class CellLibraries : public testing::Test {
protected:
    std::string edited(const std::string& from, const std::string& to) const {
        return folder.write("edited.lib", boost::replace_all_copy(text, from, to));
    }

    /// The library's head, with the cells before the first NAND or with the others.
    std::string half(bool first) const {
        const std::size_t cells = text.find("  cell (");
        const std::size_t middle = text.find("  cell (small__nand2)");
        return first ? text.substr(0, middle) + "}\n"
                     : boost::replace_all_copy(
                           boost::replace_first_copy(text.substr(0, cells), "(small)", "(more)") +
                               text.substr(middle),
                           "by_slew_and_load", "its_own_template");
    }

    ScratchFolder folder;
    std::string text = contents_of(small_cells);
    std::string gate = folder.write("gate.v", nand_module);
};

TEST_F(CellLibraries, InSeveralFilesGiveTheFiguresOfOne) {
    const std::string first = folder.write("first.lib", half(true));
    const std::string second =
        folder.write("second.lib.gz", run_program({"gzip"}, half(false)).out);
    const auto whole = json_from(cost_of({"secded-13-8"}))["codes"].at(0)["decoder"];
    const auto split = json_from(cost_of({"secded-13-8", "--liberty", first, "--liberty", second}));
    EXPECT_EQ(figures_of(split["codes"].at(0)["decoder"]), figures_of(whole));
    EXPECT_EQ(split["codes"][0]["decoder"]["source"],
              "synthesised with first.lib and 1 more, not scaled");

    // As the shell expands --liberty *.lib*.
    const auto expanded = json_from(cost_of({gate, "--liberty", first, second}));
    EXPECT_EQ(expanded["liberty_files"], nlohmann::json({first, second}));
    EXPECT_EQ(expanded["modules"].at(0)["area_um2"], 4);
}

TEST_F(CellLibraries, OfTwoCornersOrTwoUnitsAreRefused) {
    EXPECT_THAT(refusal_from({gate, "--liberty", small_cells, edited("0.05", "0.07")}),
                AllOf(HasSubstr("edited.lib"), HasSubstr("one corner")));
    const std::string second =
        folder.write("second.lib", boost::replace_first_copy(half(false), "1ns", "1ps"));
    EXPECT_THAT(refusal_from({gate, "--liberty", folder.write("first.lib", half(true)), second}),
                HasSubstr("its units are 1ps"));
}

TEST_F(CellLibraries, LoseTheCellsThatAreNotToBeUsed) {
    const std::string conjunction =
        folder.write("and.v", boost::replace_first_copy(std::string(nand_module), "~", ""));
    EXPECT_EQ(json_from(cost_of({conjunction}))["modules"].at(0)["area_um2"], 1);
    for (const std::string pattern : {"lpflow_*", "*lpflow*", "small__lpflow_and2"}) {
        const auto module = json_from(cost_of({conjunction, "--dont-use", pattern}))["modules"][0];
        EXPECT_EQ(module["area_um2"], 4 + 2);
        EXPECT_THAT(module["source"].get<std::string>(), HasSubstr("without " + pattern));
    }
    EXPECT_THAT(refusal_from({gate, "--dont-use", "lpflwo_*"}), HasSubstr("matches no cell"));
    EXPECT_THAT(refusal_from({"clc-a-39-16", "--dont-use", "dff*"}), HasSubstr("small_cells.lib"));
}

TEST_F(CellLibraries, ThatLackAFigureGiveAnErrorAndNoZero) {
    EXPECT_THAT(refusal_from({gate, "--liberty", edited("area : 4;", "")}), HasSubstr("no area"));
    boost::replace_all(text, "cell_leakage_power", "max_fanout");
    EXPECT_THAT(refusal_from({gate, "--liberty", edited("0.004", "0")}), HasSubstr("no power"));
}

TEST_F(CellLibraries, OfAFewNanometresKeepTheirDigits) {
    const std::string library = edited("area : 4;", "area : 0.0437;");
    const std::vector<std::string> command = cost_of({gate, "--liberty", library});
    EXPECT_EQ(json_from(command)["modules"].at(0)["area_um2"], 0.044);
    EXPECT_THAT(run_mbusim(command).out, HasSubstr(" 0.044 "));
}

TEST(OwnCircuit, WithAnUndrivenOutputIsRefused) {
    struct Careless final : Code {
        Careless() : Code({"careless", "nothing"}, Grid({Grid::Row{"D0", "C0"}})) {}
        Bits encode(const Bits& data) const override { return Bits(data.any() ? 3 : 0); }
        Decoded decode(const Bits& cells) const override { return {grid().data_of(cells)}; }
        std::optional<Circuit> circuit() const override {
            return Circuit{
                "wire loose; assign data = codeword[0] & loose;"
                "assign corrected = 0; assign uncorrectable = ^codeword;"};
        }
    };
    const SynthesisFlow flow(small_cells);
    EXPECT_THAT(
        refusal_of([&] { measure_codecs({std::make_shared<Careless>()}, flow, 1, [](double) {}); }),
        AllOf(HasSubstr("careless_decoder"), HasSubstr("no driver")));
}

}  // namespace
}  // namespace mbusim::test
