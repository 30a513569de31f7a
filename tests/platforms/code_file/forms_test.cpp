// Matrices as people keep them, and promises that need no list of shapes.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <mbusim/codes/linear.hpp>

#include "fixture.hpp"
#include "harness/command.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;

std::string matrix_of(const std::string& name) {
    const CodePtr code = Catalogue::standard().find(name);
    std::string text = "h = [";
    const std::vector<Bits> rows = parity_checks_of(*code).value();
    for (const Bits& row : rows) text += "'" + row.binary(code->n()) + "',";
    return text +
           fmt::format("]\ncheck_cells = [{}]\n", fmt::join(code->grid().check_cells(), ","));
}

TEST_F(CodeFiles, ABareMatrixCorrectsSingleFlipsHoweverItWasKept) {
    const auto expected = read(hamming_file);
    for (const char* text :
         {"1101100\n1011010\n0111001", "# H\r\n1 1 0 1\t1 0 0\r\n\r\n1011 010\r\n0111 | 001\r\n",
          "D0,D1,D2,D3,C0,C1,C2\n1,1,0,1,1,0,0\n1,0,1,1,0,1,0\n\"0\",\"1\",1,1,0,0,\"1\"\n,,,,,,\n",
          "1;1;0;1;1;0;0\n1;0;1;1;0;1;0\n0;1;1;1;0;0;1;\n",
          "H = [1 1 0 1 1 0 0; 1 0 1 1 0 1 0; 0 1 1 1 0 0 1];",
          "% Hamming (7,4)\nH = [1 1 0 1 ...\n 1 0 0\n 1 0 1 1 0 1 0;\n 0 1 1 1 0 0 1\n];\n",
          "H =\n\n 1 1 0 1 1 0 0\n 1 0 1 1 0 1 0\n 0 1 1 1 0 0 1\n",
          "[[1. 1. 0. 1.\n  1. 0. 0.]\n [1. 0. 1. 1.\n  0. 1. 0.]\n [0. 1. 1. 1.\n  0. 0. 1.]]",
          "H = np.array([[1,1,0,1,1,0,0],\n[1,0,1,1,0,1,0],\n[0,1,1,1,0,0,1]], dtype=int)",
          "1.0e+00 1E+00 0.0e+00 1 1 0 0\n1011010\n0111001"}) {
        const auto code = read(text);
        EXPECT_TRUE(code->parity_checks() == expected->parity_checks()) << text;
        EXPECT_EQ(code->correctable(), expected->correctable());
        EXPECT_THAT(code->caveats(), testing::IsEmpty());
    }
}

TEST_F(CodeFiles, ADoubtfulBareMatrixIsRefusedOrCarriesACaveat) {
    for (const auto& [text, cause] :
         {std::pair{"1101100\n101101\n0111001", "mine.toml:2: this row has 6 cells"},
          {",0,1,2\n0,1,1,0\n1,1,0,1", "mine.toml:1: \"2\" is no cell"},
          {"H = [1 1 0 1 1 0 0\n1 0 1 1 0 1 0\n", "the file is whole"},
          {"110\n101\n011\n111\n100\n010\n001", "transposing"},
          {"1101\n1011\n0111", "data_bits = 4"},
          {"D0,C0,C1,C2\n1,1,0,\n1,0,1,", "names 4 columns, but a row has 3"},
          {"[[1 1 ... 0 0]\n [1 0 ... 1 0]]", "\"...\" is no cell"},
          {"11111", "must correct single flips"}}) {
        EXPECT_THAT(refusal_of([&, text = text] { read(text); }), HasSubstr(cause));
    }
    for (const char* text : {"H = [1 1 0; 1 0 1]';", "H = [1 1 0; 1 0 1]\nG = [1 1 1]"}) {
        EXPECT_THAT(refusal_of([&] { read_code_file(folder.write("h.m", text)); }),
                    HasSubstr("the rows of one matrix"));
    }
    const auto extended = read("11011000\n10110100\n01110010\n11111111");
    EXPECT_EQ(extended->k(), 4U);
    EXPECT_THAT(extended->caveats(), testing::ElementsAre(HasSubstr("4, 5, 6, 7 were taken")));
    EXPECT_THAT(read("1000110\n0100101\n0010011\n0001111")->caveats(),
                testing::ElementsAre(HasSubstr("generator")));
    EXPECT_THAT(refusal_of([&] { write_code_file_costs(folder.path() / "mine.toml", {}); }),
                HasSubstr("no place for costs"));
}

TEST_F(CodeFiles, MasksAndMatrixFilesGiveTheSameCode) {
    folder.write("rows.csv", "1,1,0,1,1,0,0\n1,0,1,1,0,1,0\n0,1,1,1,0,0,1\n");
    folder.write("masks.txt", "1101\n1011\n0111\n");
    const auto expected = read(hamming_file);
    for (const char* text : {"h_file = 'rows.csv'", "h_file = 'masks.txt'\ndata_bits = 4",
                             "data_bits = 4\nmasks = [\"7'h1B\", '0x2d', \"7'b100_1110\"]",
                             "data_bits = 4\nmasks = [\"7'h0b\", \"4'hD\", 0xe]"}) {
        const auto code = read(std::string("correct = ['1']\n") + text);
        EXPECT_TRUE(code->parity_checks() == expected->parity_checks()) << text;
        EXPECT_EQ(code->k(), 4U);
    }
    // An encoder's last mask may be the parity of the data and of the other check bits.
    const auto extended =
        read("correct = ['1']\ndetect = 'any:2'\ndata_bits = 4\nmasks = [0xb, 0xd, 0xe, 0x7f]");
    EXPECT_EQ(extended->encode(Bits(1)).binary(8), "10001101");
}

TEST_F(CodeFiles, AnyFlipsAndSymbolsDecodeAsTheGeneratedCodesDo) {
    for (const auto& [name, keys] :
         {std::pair{"bch3-32-16", "correct_any = 3\ndetect = ['any:4']"},
          {"rs4-44-32", "symbol_bits = 4\ncorrect_symbols = 1\ndetect = ['symbols:2']"},
          {"rs4-48-32", "symbol_bits = 4\ncorrect_symbols = 2\ncorrect = ['11']"}}) {
        const CodePtr generated = Catalogue::standard().find(name);
        const auto table = read(matrix_of(name) + keys);
        EXPECT_EQ(table->description().corrects_any, generated->description().corrects_any);
        Random random(1, Stream::test_vectors);
        for (unsigned trial = 0; trial < 3000; ++trial) {
            Bits cells = generated->encode(Bits::random(generated->k(), random));
            for (unsigned flip = 0; flip < trial % 7; ++flip)
                cells.flip(static_cast<unsigned>(random.below(generated->n())));
            ASSERT_EQ(table->decode(cells).status, generated->decode(cells).status) << name;
            ASSERT_TRUE(table->decode(cells).data == generated->decode(cells).data) << name;
        }
    }
    EXPECT_THAT(refusal_of([&] { read(matrix_of("secded-266-256") + "correct_any = 4"); }),
                HasSubstr("more than"));
}

class CodeFileCommands : public CommandTest {};

TEST_F(CodeFileCommands, AnEstimatedDelayRanksRightlyAndIsMarkedWhereItDecidesCycles) {
    const std::string code = matrix_of("bch3-50-32") + "correct_any = 3\n";
    const CircuitCost decoder = read_code_file(folder.write("bch.toml", code)).code->cost().decoder;
    const CircuitCost dected = Catalogue::standard().find("dected-45-32")->cost().decoder;
    EXPECT_GT(decoder.delay_ns, dected.delay_ns);
    EXPECT_GT(decoder.area_um2, dected.area_um2);
    EXPECT_THAT(decoder.source, HasSubstr("algebraic"));
    const std::string triples = matrix_of("bch4-56-32") + "correct_any = 3\n";
    const auto area = [&](const std::string& text) {
        return read_code_file(folder.write("more.toml", text)).code->cost().decoder.area_um2;
    };
    EXPECT_GT(area(triples + "correct = ['1111']"), 10 * area(triples)) << "that takes a table";
    const auto symbols = read_code_file(
        folder.write("rs.toml", matrix_of("rs4-48-32") + "symbol_bits = 4\ncorrect_symbols = 2\n"));
    EXPECT_EQ(symbols.code->cost().decoder.delay_ns,
              estimate_cost(*Catalogue::standard().find("rs4-48-32")).decoder.delay_ns);

    folder.write("half.toml", hamming_file + "encoder.delay_ns = 1\ndecoder.area_um2 = 90");
    const auto warnings = [&](const std::string& options) {
        return json_of("run --set workload.accesses=9 --set ecc.code=" + options)["warnings"]
            .dump();
    };
    EXPECT_THAT(warnings("half.toml"),
                testing::ContainsRegex("an estimate of [0-9.]+ ns for the decoder;"));
    EXPECT_THAT(warnings("half.toml --set ecc.decode_cycles=1") + warnings("bch3-50-32"),
                testing::Not(HasSubstr("an estimate")));
}

TEST_F(CodeFileCommands, AGridForDrawingIsNoTileAndATileIsAnnounced) {
    const std::string code =
        "h = ['11000', '10100', '10010', '10001']\ncorrect = ['1', ['#', '#']]\n";
    const auto drawn = read_code_file(folder.write("drawn.toml", code + "draw_columns = 3")).code;
    const auto tile = read_code_file(folder.write("tile.toml", code + "columns = 3")).code;
    EXPECT_EQ(drawn->correctable(), tile->correctable());
    EXPECT_THAT(drawn->grid().row_lengths(), testing::ElementsAre(5));

    const auto warnings = [&](const std::string& options) {
        return json_of("lifetime --set ecc.code=" + options)["warnings"].dump();
    };
    EXPECT_THAT(warnings("tile.toml"), HasSubstr("a tile of 2 rows by 3"));
    EXPECT_THAT(warnings("tile.toml --set memory.layout=tile") + warnings("drawn.toml"),
                testing::Not(HasSubstr("a tile of")));
}

TEST_F(CodeFileCommands, ASweepNoticesAChangedMatrixFile) {
    folder.write("mine.toml", "h_file = 'rows.txt'\ncorrect = ['1']");
    folder.write("study.toml",
                 "ecc.code = 'mine.toml'\nmemory.size = '1 KiB'\nworkload.accesses = "
                 "10\n[sweep]\nseed = [1]");
    const auto fingerprint_with = [&](const std::string& rows) {
        folder.write("rows.txt", rows);
        EXPECT_EQ(run("sweep study.toml --out out").status, 0);
        return contents_of(folder.path() / "out/results.csv");
    };
    EXPECT_NE(fingerprint_with("1101100\n1011010\n0111001"),
              fingerprint_with("110100\n101010\n011001"));
}

TEST_F(CodeFileCommands, TheMatrixInJsonMakesACodeFile) {
    const nlohmann::json codes = json_of("codes clc-a-65-32 opc1-132-64")["codes"];
    const auto code =
        read_code_file(
            folder.write("clc.toml", concat("correct = ['1']\nh = ", codes[0]["h"],
                                            "\ncheck_cells = ", codes[0]["check_cells"])))
            .code;
    EXPECT_TRUE(code->encode(Bits(0xc0ffee42)) ==
                Catalogue::standard().find("clc-a-65-32")->encode(Bits(0xc0ffee42)));
    EXPECT_TRUE(codes[1]["h"].is_null());
}

}  // namespace
}  // namespace mbusim::test
