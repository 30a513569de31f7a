#include <boost/algorithm/string/replace.hpp>

#include <mbusim/process/process.hpp>

#include "fixture.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;

constexpr const char* hamming_file =
    "# my note\nh = ['1101100', '1011010', '0111001']\ncorrect = ['1']\n";

TEST(CostCommand, GivesOneGateItsAreaInTheLibrary) {
    const ScratchFolder folder;
    const auto document = json_from(cost_of({folder.write("a [1]; $b.v", nand_module)}));
    const auto& gate = document["modules"].at(0);
    EXPECT_EQ(gate["name"], "gate");
    EXPECT_EQ(gate["cells"], 1);
    EXPECT_EQ(gate["unscaled"]["area_um2"], 4);
    EXPECT_EQ(gate["unscaled"]["delay_ns"], 0.05);
    EXPECT_GT(gate["unscaled"]["power_mw"], 0);
}

TEST(CostCommand, ScalesTheDefaultLibraryOrSaysHowToDoWithoutIt) {
    const ScratchFolder folder;
    const std::vector<std::string> command{"cost", folder.write("gate.v", nand_module)};
    if (std::filesystem::exists(osu018)) {
        const auto document = json_from(command);
        EXPECT_NEAR(document["modules"][0]["area_um2"],
                    24 * document["scale"]["area"].get<double>(), 0.01);
    } else {
        const ProgramResult result = run_mbusim(command);
        EXPECT_EQ(result.status, 1);
        EXPECT_THAT(result.err,
                    testing::AllOf(HasSubstr("--liberty FILE"), HasSubstr("Debian 13")));
    }
}

TEST(CostCommand, ReportsAUsersLibraryUnscaledAndInNanoseconds) {
    const ScratchFolder folder;
    const std::string verilog = folder.write("gate.v", nand_module);
    const std::string faster =
        folder.write("my cells.lib",
                     boost::replace_first_copy(contents_of(small_cells), "\"1ns\"", "\"100ps\""));
    const auto usual = json_from(cost_of({verilog}))["modules"].at(0)["unscaled"];
    const auto document = json_from(cost_of({verilog, "--liberty", faster}));
    const auto& gate = document["modules"].at(0);
    EXPECT_TRUE(document["scale"].is_null());
    EXPECT_EQ(gate["area_um2"], 4);
    EXPECT_NEAR(gate["delay_ns"], usual["delay_ns"].get<double>() / 10, 0.001);
    EXPECT_EQ(gate["source"], "synthesised with my cells.lib, not scaled");
}

TEST(CostCommand, TimesTheLongestPathBetweenFlipFlopsOnEitherEdge) {
    const ScratchFolder folder;
    const std::string parts =
        folder.write("parts.v", "module sum(input [15:0] a, output y); assign y = ^a; endmodule\n");
    const std::string tops = folder.write("tops.sv", R"(
        module open(input [15:0] a, output y); sum s(a, y); endmodule
        module held(input tick, input clear, input [15:0] a, output logic y);
            logic [15:0] r; wire next; sum s(r, next);
            always_ff @(posedge tick) r <= a;
            always_ff @(negedge tick, posedge clear) if (clear) y <= 0; else y <= next;
        endmodule)");
    const auto modules = json_from(cost_of({parts, tops}))["modules"];
    ASSERT_EQ(modules.size(), 2U);
    EXPECT_EQ(modules[0]["name"], "held");
    EXPECT_EQ(modules[0]["flip_flops"], 17);
    EXPECT_EQ(modules[1]["flip_flops"], 0);
    const double overhead_ns = modules[0]["unscaled"]["delay_ns"].get<double>() -
                               modules[1]["unscaled"]["delay_ns"].get<double>();
    EXPECT_THAT(overhead_ns, testing::AllOf(testing::Gt(0.1), testing::Lt(0.7)));
    EXPECT_EQ(json_from(cost_of({parts, tops, "--top", "sum"}))["modules"].at(0)["name"], "sum");
}

TEST(CostCommand, RefusesVerilogWhoseFiguresWouldMislead) {
    const ScratchFolder folder;
    const auto refusal = [&](const std::string& body) {
        return refusal_from({folder.write(
            "bad.v", "module bad(input a, input b, output reg y);\n" + body + "\nendmodule\n")});
    };
    EXPECT_THAT(refusal("assign y = ;"), HasSubstr("bad.v:2"));
    EXPECT_THAT(refusal("always @* if (a) y = b;"), HasSubstr("latch for \"y\""));
    EXPECT_THAT(refusal("reg [1:0] q; always @* if (a) q = {~b, b}; always @* y = &q;"),
                HasSubstr("latch for \"q\""));
    EXPECT_THAT(refusal("box part(a, y); endmodule (* blackbox *) module box(input a, output y);"),
                HasSubstr("black box"));
    EXPECT_THAT(refusal("absent part(a, b, y);"), HasSubstr("absent"));
    EXPECT_THAT(refusal("always @* y = a ^ (y & b);"), HasSubstr("logic loop"));
    EXPECT_THAT(refusal("always @* y = a ? b : 1'bz;"), HasSubstr("tri-state"));
    EXPECT_THAT(refusal("wire loose; always @* y = a & loose;"), HasSubstr("no driver"));
    EXPECT_THAT(refusal("wire c = a & b; always @(posedge c) y <= ~y;"),
                HasSubstr("exactly one input port"));
    EXPECT_THAT(refusal_from({folder.write("empty.v", "")}), HasSubstr("no module"));
    EXPECT_THAT(refusal_from({folder.path() / "missing.v"}), HasSubstr("missing.v"));
    const std::string gate = folder.write("gate.v", nand_module);
    EXPECT_THAT(refusal_from({gate, "--top", "other"}), HasSubstr("not found"));
    EXPECT_THAT(refusal_from({gate, "--top", "gate; stat"}), HasSubstr("no plain identifier"));
}

TEST(CostCommand, BlamesABadLibraryAndNotTheDesign) {
    const ScratchFolder folder;
    const std::string gate = folder.write("gate.v", nand_module);
    for (const std::string& text : {std::string("hello"), contents_of(small_cells).substr(0, 3000),
                                    std::string("library(none) { cell(A) { area : 1; } }\n")}) {
        const std::string library = folder.write("cells.lib", text);
        EXPECT_THAT(refusal_from({gate, "--liberty", library}), testing::StartsWith(library));
    }
}

TEST(CostCommand, LeavesOutWhatOnlyASimulatorRuns) {
    const ScratchFolder folder;
    const std::string file =
        folder.write("gate.v", boost::replace_first_copy(std::string(nand_module), "endmodule",
                                                         "initial $display(\"hello\"); endmodule"));
    EXPECT_EQ(json_from(cost_of({file}))["modules"].at(0)["cells"], 1);
}

TEST(CostCommand, SynthesisesTheCircuitOfAUsersOwnClass) {
    std::vector<std::string> command = cost_of({"cross-25-16", "--json"});
    command.insert(command.begin(), build_path("examples/own_code/own_code"));
    const ProgramResult result = run_program(command);
    ASSERT_EQ(result.status, 0) << result.err;
    const auto code = nlohmann::json::parse(result.out)["codes"].at(0);
    EXPECT_THAT(figures_of(code["encoder"]), testing::Each(testing::Gt(0)));
    EXPECT_GT(code["decoder"]["area_um2"], code["encoder"]["area_um2"]);
}

TEST(CostCommand, CallsPcosaAReconstruction) {
    const ProgramResult result = run_mbusim(cost_of({"pcosa-64-16"}));
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, HasSubstr("pcosa-64-16: a reconstruction"));
}

TEST(CostCommand, RefusesOptionsThatHaveNothingToWorkOn) {
    EXPECT_THAT(refusal_from({}), HasSubstr("CODE... is missing"));
    EXPECT_THAT(refusal_from({"parity-9-8", "--write"}), HasSubstr("no code file"));
    EXPECT_THAT(refusal_from({"parity-9-8", "--top", "x"}), HasSubstr("no Verilog"));
    EXPECT_THAT(refusal_from({"parity-9-8", "--table", "x"}), HasSubstr("whole catalogue"));
    EXPECT_THAT(refusal_from({"pcosa-full-64-16"}), HasSubstr("upper bound"));
}

TEST(CostCommand, NamesThePackageOfAMissingTool) {
    const ScratchFolder only_tools;
    const auto complaint = [&] {
        const ProgramResult result = run_program({"env", "PATH=" + only_tools.path().string(),
                                                  build_path("mbusim"), "cost", "parity-9-8"});
        EXPECT_EQ(result.status, 1);
        return result.err;
    };
    EXPECT_THAT(complaint(), HasSubstr("install the package yosys"));
    create_symlink(find_program({"yosys", "yosys"}), only_tools.path() / "yosys");
    EXPECT_THAT(complaint(), HasSubstr("install the package opensta"));
}

TEST(CostCommand, WritesIntoACodeFileOnlyWhenAsked) {
    const ScratchFolder folder;
    const std::string file = folder.write("mine.toml", hamming_file);
    const auto measured = json_from(cost_of({file}))["codes"].at(0);
    EXPECT_EQ(contents_of(file), hamming_file);

    json_from(cost_of({"none-8-8", file, "--write"}));
    EXPECT_THAT(contents_of(file), testing::StartsWith(hamming_file));
    const auto stored = json_from({"codes", file})["codes"].at(0);
    for (const char* circuit : {"encoder", "decoder"}) {
        EXPECT_EQ(figures_of(stored[circuit]), figures_of(measured[circuit]));
        EXPECT_THAT(stored[circuit]["source"].get<std::string>(),
                    testing::StartsWith("synthesised"));
    }
    EXPECT_THAT(figures_of(stored["decoder"]), testing::Each(testing::Gt(0)));
    EXPECT_LT(measured["decoder_without_status"]["cells"], measured["decoder"]["cells"]);
}

TEST(CostCommand, GivesTheFilesOfRtlTheCostOfTheirCode) {
    const ScratchFolder folder;
    const auto files = json_from({"rtl", "secded-13-8", "--out", folder.path()})["files"];
    const auto document = json_from(
        cost_of({"secded-13-8", files["decoder"], files["encoder"], files["test_bench"]}));
    ASSERT_EQ(document["modules"].size(), 2U);
    const double area = document["codes"][0]["decoder"]["area_um2"];
    EXPECT_GT(area, 0);
    EXPECT_NEAR(document["modules"][0]["area_um2"], area, 0.2 * area);
}

}  // namespace
}  // namespace mbusim::test
