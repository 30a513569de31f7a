#include <mbusim/config/upset_files.hpp>

#include "harness/files.hpp"
#include "harness/refusal.hpp"
#include "harness/saved_ways.hpp"

namespace mbusim::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class UpsetFile : public testing::Test {
protected:
    /// Each as "cycle address cells".
    std::vector<std::string> described(const std::vector<ChosenUpset>& upsets) const {
        std::vector<std::string> texts;
        for (const ChosenUpset& upset : upsets) {
            texts.push_back(concat(upset.cycle, ' ', upset.address));
            for (const unsigned cell : upset.cells) {
                texts.back() += ' ' + memory.code.resolve()->grid().name_of(cell);
            }
        }
        return texts;
    }
    std::vector<std::string> script(const std::string& bytes) const {
        return described(read_upset_script(folder.write("file", bytes), MemoryPlan(memory)));
    }
    std::vector<std::string> log(const std::string& bytes) const {
        return described(read_beam_log(folder.write("file", bytes), MemoryPlan(memory), beam));
    }
    std::string script_refusal(const std::string& row) const {
        return refusal_of([&] { script("cycle,address,cells\n" + row); });
    }
    std::string log_refusal(const std::string& bytes) const {
        return refusal_of([&] { log(bytes); });
    }

    ScratchFolder folder;
    MemoryConfig memory;
    BeamTest beam;
};

TEST_F(UpsetFile, AScriptIsTheSameHoweverItIsSaved) {
    for (const auto& [way, bytes] :
         ways_to_save_table("cycle,address,cells\n100,0x40,D3 D4 D11\n5,65535,0\n")) {
        EXPECT_THAT(script(bytes), ElementsAre("100 64 D3 D4 D11", "5 65535 D0")) << way;
    }
    EXPECT_THAT(script("cycle address cells\n1e3 4 D1 D2\n"), ElementsAre("1000 4 D1 D2"));
    EXPECT_THAT(script("cycle,address,cells\n0,0,\"D1, D2\"\n"), ElementsAre("0 0 D1 D2"));
}

TEST_F(UpsetFile, AScriptsMistakeIsRefusedWithLineAndCause) {
    EXPECT_THAT(script_refusal("0,0x10000,D0"), HasSubstr("file:2: address: 0x10000 lies outside"));
    EXPECT_THAT(script_refusal("0,0,D32"), HasSubstr("file:2: cells: this code has no cell"));
    EXPECT_THAT(script_refusal("0,0,65"), HasSubstr("no cell \"65\""));
    EXPECT_THAT(script_refusal("0,0,D0 0"), HasSubstr("D0 is listed twice"));
    EXPECT_THAT(script_refusal("0,0,D0,D1"), HasSubstr("the row has 4 cells"));
    EXPECT_THAT(script_refusal("0,0,"), HasSubstr("the row has no cells"));
    EXPECT_THAT(script_refusal("-1,0,D0"), HasSubstr("cycle: \"-1\" is negative"));
}

TEST_F(UpsetFile, ALogIsTheSameHoweverItIsSavedOrHeaded) {
    const std::string rows = "0x0D,0x57,0x55,1\n18,0b01111110,255,3\n";
    // A round is 500 cycles, and byte 13 is the second of its word.
    const auto expected = ElementsAre("500 13 D9", "1500 18 D16 D23");
    for (const auto& [way, bytes] : ways_to_save_table("Address,Content,Pattern,Cycle\n" + rows)) {
        EXPECT_THAT(log(bytes), expected) << way;
    }
    for (const auto& [way, bytes] : ways_to_save(rows)) EXPECT_THAT(log(bytes), expected) << way;
    for (const char* header :
         {"WORD_ADDRESS, STORED_DATA, PATTERN\n", "Address,Content,Cycle\n", "A,B,C,D\n",
          "Dirección,Leído,Escrito,Ciclo\n", "Address,Content,Pattern,Pass\n", "Run 3 2024\n",
          "Word address,Value read,Value written,Read round\n"}) {
        EXPECT_THAT(log(header + rows), expected) << header;
        EXPECT_THAT(log(replaced(header + rows, ',', "\t")), expected) << header;
    }
}

TEST_F(UpsetFile, ALogNeedsNeitherRoundsNorUpsets) {
    EXPECT_THAT(log("Address,Content,Pattern,Cycle\n4,1,0\n"), ElementsAre("0 4 D0"));
    EXPECT_THAT(log("Address,Content,Pattern,Note\n4,1,0,beam on\n"), ElementsAre("0 4 D0"));
    EXPECT_THAT(log("Address,Content,Pattern\n"), IsEmpty());
    EXPECT_THAT(log("4,0x55,0x55\n"), IsEmpty());
}

TEST_F(UpsetFile, TabsAtTheEndOfALineSeparateNothing) {
    EXPECT_THAT(log("4,1,0\t\t\n"), ElementsAre("0 4 D0"));
}

TEST_F(UpsetFile, BinaryDataIsNamedUnlessItStandsInATitle) {
    const auto is_named = HasSubstr("file:2: the file starts as text, but holds binary data");
    EXPECT_THAT(log_refusal("%PDF-1.5\nx\x9c\x01\x02\nend\nend\n"), is_named);
    EXPECT_THAT(log_refusal("4,1,0\n\x01\x02\n"), is_named);
    EXPECT_THAT(script_refusal("\x01\x02\n"), is_named);
    EXPECT_THAT(log("line noise \x01\n4,1,0\n"), ElementsAre("0 4 D0"));
}

TEST_F(UpsetFile, ALoggedWordMaySpanCodewords) {
    beam = {64, 3e-9};
    EXPECT_THAT(log("1,0x8000000100000001,0,1E+00\n"), ElementsAre("2 8 D0", "2 12 D0 D31"));
    beam.word_bits = 9;
    EXPECT_THAT(log("3,0b100010000,0\n"), ElementsAre("0 3 D31", "0 4 D3"));
}

TEST_F(UpsetFile, ALogsMistakeIsRefusedWithLineAndCause) {
    EXPECT_THAT(log_refusal("0,1,0\n0x10000,1,0\n0x12c0db,1,0\n"),
                testing::ContainsRegex("file:2: the word lies outside .* fits 2 MiB"));
    EXPECT_THAT(log_refusal("0,0x100,0\n"), HasSubstr("faults.beam_word_bits"));
    EXPECT_THAT(log_refusal("0x1g,1,0\n2,1,0\n"), HasSubstr("file:1: word address"));
    EXPECT_THAT(log_refusal("1f40,02,00\n"), HasSubstr("put 0x before"));
    EXPECT_THAT(log_refusal("0,1,0\n0,1\n"), HasSubstr("file:2: the row has no value written"));
    EXPECT_THAT(log_refusal("0,1,0\n#N/A,1,0\n"), HasSubstr("file:2: word address"));
    EXPECT_THAT(log_refusal("0,1,0,99999999999999999\n"), HasSubstr("end of simulated time"));
    EXPECT_THAT(log_refusal("Round,Address,Got,Set\n1,2,1,0\n"), HasSubstr("another order"));
    EXPECT_THAT(log_refusal("Content,Pattern,Cycle\n2,0,1\n"), HasSubstr("names no address"));
    EXPECT_THAT(log_refusal("some words\n"), HasSubstr("no row of numbers"));
    EXPECT_THAT(log_refusal(""), HasSubstr("the file is empty"));
}

}  // namespace
}  // namespace mbusim::test
