#include <mbusim/codes/families/hsiao.hpp>

#include "fixture.hpp"
#include "harness/program.hpp"

namespace mbusim::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST_F(CodeFiles, TheHammingExampleEncodesAndCorrects) {
    const CodePtr code = load_code("hamming-7-4.toml", {}, source_path("configs/codes"));
    EXPECT_EQ(code->name(), "hamming-7-4");
    const Bits cells = code->encode(Bits(0xb));
    EXPECT_EQ(cells.binary(7), "1101100");
    for (unsigned cell = 0; cell < 7; ++cell) {
        EXPECT_TRUE(code->decode(cells ^ Bits::at({cell})).data == Bits(0xb));
    }
}

TEST_F(CodeFiles, ShapesApplyWhereTheyFitAndNeverWrap) {
    const auto code = read_code_file(source_path("configs/codes/square-16-8.toml")).code;
    EXPECT_THAT(code->grid().row_lengths(), testing::ElementsAre(4, 4, 4, 4));
    EXPECT_EQ(code->correctable().size(), 16U + 12 + 12 + 9 + 9);
    EXPECT_THAT(code->correctable(), testing::Contains(SyndromeCode::Pattern{3, 6}));
    EXPECT_THAT(code->correctable(), testing::Not(testing::Contains(SyndromeCode::Pattern{3, 4})));
    EXPECT_FALSE(code->decode(Bits::at({1, 6})).data.any());
}

TEST_F(CodeFiles, BurstsFollowCellNumbersAndMayRepeatAShape) {
    const std::string repetition = "h = ['11000', '10100', '10010', '10001']\ncolumns = 3\n";
    using Patterns = std::vector<SyndromeCode::Pattern>;
    EXPECT_EQ(read(repetition + "correct = [['##'], '11']")->correctable(),
              (Patterns{{0, 1}, {1, 2}, {3, 4}, {2, 3}}));
    EXPECT_EQ(read(repetition + "correct = [['#', '#']]")->correctable(),
              (Patterns{{0, 3}, {1, 4}}));
    EXPECT_EQ(read(repetition + "correct = ['1101']")->correctable(),
              (Patterns{{0, 1, 3}, {1, 2, 4}}));
}

TEST_F(CodeFiles, CheckCellsAreTheUnitColumnsOrThoseNamed) {
    const std::string classic = "h = ['1010101', '0110011', '0001111']\ncorrect = ['1']\n";
    EXPECT_THAT(read(classic)->grid().check_cells(), testing::ElementsAre(0, 1, 3));
    const auto code = read(classic + "check_cells = [6, 5, 4]");
    EXPECT_EQ(code->grid().name_of(6), "C0");
    for (std::uint64_t data = 0; data < 16; ++data) {
        const Bits cells = code->encode(Bits(data));
        EXPECT_EQ(cells.field(0, 4), data);
        EXPECT_FALSE(code->syndrome(cells).any());
    }
}

TEST_F(CodeFiles, ACodeMayOnlyDetect) {
    const auto parity = read("h = ['11111']\ncorrect = []");
    EXPECT_EQ(parity->name(), "mine");
    EXPECT_EQ(parity->grid().name_of(4), "C0");
    EXPECT_EQ(parity->decode(Bits::at({2})).status, Status::uncorrectable);
}

TEST_F(CodeFiles, Takes1024CellsWithManyChecks) {
    std::string text = "correct = ['1']\nh = [\n";
    for (unsigned bit = 0; bit < 256; ++bit) {
        for (const unsigned copy : {256U, 512U, 768U}) {
            text += "'" + Bits::at({bit, copy + bit}).binary(1024) + "',\n";
        }
    }
    const auto code = read(text + "]");
    EXPECT_EQ(code->k(), 256U);
    EXPECT_EQ(code->encode(Bits::at({255})).positions(), (std::vector{255U, 511U, 767U, 1023U}));
    EXPECT_FALSE(code->decode(Bits::at({255})).data.any());
}

TEST_F(CodeFiles, AreReadHoweverTheyWereSaved) {
    const std::vector<Bits> expected = read(hamming_file)->parity_checks();
    EXPECT_TRUE(read("\xef\xbb\xbfH\t= ['1101 100',\r\n[1,0,1,1,0,1,0], '0111001'] # x\r\n"
                     "Correct = ['1']")
                    ->parity_checks() == expected);
    const std::string zipped = folder.write("z.toml.gz", run_program({"gzip"}, hamming_file).out);
    EXPECT_TRUE(read_code_file(zipped).code->parity_checks() == expected);
}

TEST_F(CodeFiles, EachFaultIsRefusedWithItsLineAndCause) {
    struct Fault {
        std::string text;
        int line;
        const char* cause;
    };
    const std::string single = "correct = ['1']\n";
    const std::vector<Fault> faults{
        {"", 1, "\"h\" is missing"},
        {hamming_matrix, 1, "\"correct\" is missing"},
        {hamming_matrix + "correct = ['1'\n= 3", 4, "not valid TOML"},
        {hamming_file + "colums = 4", 4, "did you mean \"columns\""},
        {hamming_file + "[decoder]\ndelay = 1", 5, "unknown key \"delay\" in [decoder]"},
        {hamming_file + "format = 2\nnew_key = 1", 4, "format 1 only"},
        {hamming_file + "NAME = 'x'", 1, "more than once"},
        {single + "h = ['110',\n'10']", 3, "2 cells, but the first has 3"},
        {single + "h = ['110',\n'1o1']", 3, "neither 0 nor 1"},
        {single + "h = [110, 101]", 2, "expected text in quotes"},
        {single + "h = []", 2, "no row"},
        {single + "h = ['110',\n'000']", 3, "has no 1"},
        {single + "h = ['10', '01']", 2, "no data cell"},
        {single + "h = ['1100',\n'1010',\n'0110']", 4, "depends on the rows above"},
        {single + "h = ['1111', '0111']", 2, "check_cells = [0, 3]"},
        {single + "h = ['" + std::string(1025, '1') + "']", 2, "at most 1024"},
        {single + "h = ['0110', '0101']", 1, "zero syndrome"},
        {single + "h = ['110', '101']\nname = '../x'", 3, "no slash"},
        {hamming_matrix + "correct = ['1', '11']", 3, "cells {2} and cells {0, 1} share"},
        {hamming_matrix + "correct = ['1',\n'10']", 4, "as a burst"},
        {hamming_matrix + "correct = [1]", 3, "expected text in quotes"},
        {hamming_matrix + "correct = '1'", 3, "expected a list"},
        {hamming_matrix + "correct = ['11111111']", 3, "fits nowhere"},
        {hamming_matrix + "correct = [['#', '#']]", 3, "fits nowhere"},
        {hamming_matrix + "correct = [['#x']]", 3, "row of a shape"},
        {hamming_matrix + "correct = ['##', '#.']", 3, "one shape or several"},
        {hamming_file + "check_cells = [4, 5]", 4, "2 check cells for the 3 rows"},
        {hamming_file + "check_cells = [4, 5, 7]", 4, "7 is out of range"},
        {hamming_file + "check_cells = [4, 4, 5]", 4, "twice"},
        {hamming_file + "check_cells = [0, 4, 5]", 4, "sum of other check cells"},
        {hamming_file + "masks = [1]", 4, "already given as h"},
        {single + "masks = ['0xb']", 1, "\"data_bits\" is missing"},
        {single + "data_bits = 4\nmasks = ['0xb',\n'd']", 4, "cannot read \"d\" as a mask"},
        {single + "data_bits = 4\nmasks = [\"7'h0b\", \"7'h0d\"]", 3, "2 masks make 6 cells"},
        {single + "data_bits = 4\nmasks = [0x1b, 0x2d, 0x8e]", 3, "bit 7 set"},
        {hamming_file + "data_bits = 5", 4, "do not suit 5 data bits"},
        {single + "h_file = 'gone.csv'", 2, "no such file"},
        {single + "h_file = 'mine.toml'", 2, "holds no bare matrix"},
        {hamming_matrix + "correct_any = 2", 3, "share the syndrome"},
        {hamming_matrix + "correct_symbols = 1", 3, "add symbol_bits"},
        {hamming_file + "symbol_bits = 2", 4, "add correct_symbols"},
        {hamming_matrix + "correct_cells = [[0], []]", 3, "has no cell"},
        {hamming_file + "detect = ['any:2']", 4,
         "cells {0, 1} are not flagged: they have the syndrome of cells {2}"},
        {hamming_file + "detect = ['1']", 4, "they are corrected"},
        {hamming_matrix + "correct = []\ndetect = 'any:3'", 4, "their syndrome is zero"},
        {hamming_file + "detect = ['any:two']", 4, "write it as any:2"},
        {hamming_file + "columns = 0", 4, "use 1 to 7"},
        {hamming_file + "encoder = 3", 4, "expected a table"},
        {hamming_file + "[encoder]\ndelay_ns = -1", 5, "expected a number"},
        {hamming_file + "[encoder]\ndelay_ns = nan", 5, "expected a number"},
        {hamming_file + "[encoder]\ndelay_ns = true", 5, "expected a number"},
        {hamming_file + "[encoder]\ndelay_ns = '1 ns'", 5, "expected a number"},
        {hamming_file + "[encoder]\ndelay_ns = 1\nbasis = 'published'", 6, "unknown value"},
        {hamming_file + "[encoder]\nsource = 'us'", 4, "no figure"}};
    for (const Fault& fault : faults) {
        EXPECT_THAT(
            refusal_of([&] { read(fault.text); }),
            AllOf(HasSubstr(concat("mine.toml:", fault.line, ':')), HasSubstr(fault.cause)));
    }
}

TEST_F(CodeFiles, EncoderMasksAreToldToAppendTheirIdentityColumns) {
    const auto hsiao = make_hsiao(32);
    const auto file_of = [&](bool with_identity) {
        std::string text = "correct = ['1']\nh = [";
        for (unsigned row = 0; row < 7; ++row) {
            text += "'" + hsiao->grid().data_of(hsiao->parity_checks()[row]).binary(32) +
                    (with_identity ? Bits::at({row}).binary(7) : "") + "',";
        }
        return text + "]";
    };
    EXPECT_THAT(refusal_of([&] { read(file_of(false)); }),
                AllOf(HasSubstr("masks over 32 data bits"), HasSubstr("(39,32)"),
                      HasSubstr("data_bits = 32"), testing::Not(HasSubstr("check_cells = "))));
    EXPECT_EQ(read(file_of(true))->k(), 32U);
    EXPECT_TRUE(read("data_bits = 32\n" + file_of(false))->parity_checks() ==
                hsiao->parity_checks());
    // The masks of row and column parities add up to zero, yet none of them is spare.
    EXPECT_THAT(refusal_of([&] {
                    read("correct = []\nh = ['111000', '000111', '100100', '010010', '001001']");
                }),
                HasSubstr("(11,6)"));
}

TEST_F(CodeFiles, AConfigurationIsNamedForWhatItIs) {
    for (const char* text :
         {"[Memory]\nsize = '1 KiB'", "extends = 'a.toml'", "seed = 2", "'ecc.code' = 'x'"}) {
        EXPECT_THAT(refusal_of([&] { read(text); }),
                    HasSubstr("is a configuration, not a code file"));
    }
}

TEST_F(CodeFiles, ANameComesBeforeAFile) {
    const Catalogue catalogue = Catalogue::standard();
    const auto load = [&](const char* name) { return load_code(name, catalogue, folder.path()); };
    folder.write("secded-13-8", hamming_file);
    folder.write("plain", hamming_file);
    EXPECT_EQ(load("secded-13-8")->n(), 13U);
    EXPECT_EQ(load("plain")->n(), 7U);
    EXPECT_THAT(refusal_of([&] { load("secded-39-31"); }), HasSubstr("mean \"secded-39-32\""));
    EXPECT_THAT(refusal_of([&] { load("gone.toml"); }), HasSubstr("gone.toml\" (No such file"));
    EXPECT_THAT(refusal_of([&] { load("."); }), HasSubstr("it is a folder"));
}

TEST_F(CodeFiles, WhatIsWrittenReadsBackTheSame) {
    const auto original = make_hsiao(1000);
    const std::string name = "it's \"mine\" #1";
    const CodeFile copy = read_code_file(folder.write(
        "copy.toml", code_file_text(*original, {name, {"1"}, "two\nlines", {{"row", 5, 6}}})));
    EXPECT_EQ(copy.code->name(), name);
    EXPECT_TRUE(copy.code->parity_checks() == original->parity_checks());
    EXPECT_EQ(copy.code->grid().find("C10"), original->grid().find("C10"));
    EXPECT_EQ(copy.search.value().steps, 6U);
}

}  // namespace
}  // namespace mbusim::test
