#include "fixture.hpp"
#include "harness/pipe.hpp"

namespace mbusim::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::IsEmpty;

using TraceMeaning = TraceTest;

/// Lines of a count or label, and an address that rises by `step`.
std::string rising_lines(int first_word, unsigned lines, unsigned step = 0x40) {
    std::string text;
    for (unsigned line = 0; line < lines; ++line) {
        text += concat(first_word, " 0x", std::hex, 0x1000 + line * step, '\n');
    }
    return text;
}

TEST_F(TraceMeaning, ADinAccessHasFourBytesWhateverTheWordAndLabelThreeReads) {
    config.access_bytes.reset();
    context.word_bytes = 8;
    const std::string text = "0 1a0\n1 1a6\n3 1b0\n0 1b4\n4 0\n5 0\n0 1b8\n";
    EXPECT_EQ(accesses_of(text), "r1a0:4 w1a4:4 r1b0:4 r1b4:4 r1b8:4");
    EXPECT_THAT(warnings, IsEmpty());
    EXPECT_EQ(access_bytes_of(config, context), 4U);

    const FilledPipe pipe(text);
    config.file = pipe.path();
    access_bytes_of(config, context);  // must leave the pipe full
    EXPECT_EQ(accesses(), "r1a0:4 w1a4:4 r1b0:4 r1b4:4 r1b8:4");

    save("LD 0\n");
    EXPECT_EQ(access_bytes_of(config, context), 8U);
    config.access_bytes = 16;
    EXPECT_EQ(accesses_of("0 1a0\n"), "r1a0:16");
}

TEST_F(TraceMeaning, AWordThatStandsInForABurstIsNamed) {
    context.word_bytes = 8;
    for (const auto& [name, line] : {std::pair{"t.stl", "0: read 0x40"},
                                     {"t.rstl", "0: read 0x40"},
                                     {"t", "0x40 READ 0"},
                                     {"t", "0x40 R"},
                                     {"t", "LD 64"},
                                     {"t", "9 64"}}) {
        SCOPED_TRACE(line);
        save(line, name);
        config.access_bytes.reset();
        EXPECT_EQ(accesses(), "r40:8");
        EXPECT_THAT(warnings, ElementsAre(AllOf(HasSubstr("one word of 8 bytes"),
                                                EndsWith("set workload.access_bytes = 64"))));
        config.access_bytes = 64;
        EXPECT_EQ(accesses(), "r40:64");
        EXPECT_THAT(warnings, IsEmpty());
    }
}

TEST_F(TraceMeaning, NoBurstIsNamedWhereTheSizeIsGivenOrTheFormatHasNone) {
    config.access_bytes.reset();
    for (const char* text : {"0: (16) read 0x40\n", "op,address\nr,64\n"}) {
        save(text, "trace.stl");
        EXPECT_EQ(requests().size(), 1U);
        EXPECT_THAT(warnings, IsEmpty());
    }
}

TEST_F(TraceMeaning, DinWinsNoTieBySkippingLines) {
    for (const int instructions : {2, 3, 4, 5}) {
        SCOPED_TRACE(instructions);
        save(rising_lines(instructions, 15) + "0 0x2000 0x3000\n");
        EXPECT_THAT(accesses(), EndsWith("r1380:4 r2000:4 w3000:4"));
        EXPECT_EQ(requests().size(), 17U);
        save(rising_lines(instructions, 40) + "0 0x2000\n");
        EXPECT_EQ(requests().size(), 41U);
        EXPECT_THAT(warnings, ElementsAre(HasSubstr("was read as ramulator-cpu")));
    }
}

TEST_F(TraceMeaning, AProgramsFetchesAreStillDin) {
    EXPECT_EQ(accesses_of(rising_lines(2, 40, 4) + "0 0x20\n1 0x30\n"), "r20:4 w30:4");
    EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(TraceMeaning, WhatCouldWellBeEitherGetsAMessage) {
    // Dinero's comment, or Ramulator's write-back.
    EXPECT_THAT(refusal_for(rising_lines(0, 20) + "1 0x2000 0x3000\n"),
                HasSubstr("ramulator-cpu or din"));
    EXPECT_EQ(accesses_of(rising_lines(0, 20) + rising_lines(4, 10)).find("r1000:4"), 0U);
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("was read as din")));
    // A slip that only din forgives.
    EXPECT_EQ(accesses_of(rising_lines(4, 20) + "0 0x20 slip\n"), "r20:4");
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("was read as din")));
}

TEST_F(TraceMeaning, BinaryDataIsNamedEvenAfterText) {
    for (const char* start : {"%PDF-1.5\nstream\n", "LD 0\nLD 4\n", "op,address\nr,0\n"}) {
        EXPECT_THAT(refusal_for(concat(start, "x\x9c\x01\x02\n")), HasSubstr("holds binary data"));
    }
}

TEST_F(TraceMeaning, BothHalvesOfALockedAccessReadAsInDramSim2) {
    EXPECT_EQ(accesses_of("0x2000 P_MEM_RD 10\n0x2040 P_LOCK_RD 20\n0x2040 P_LOCK_WR 30\n"),
              "r2000:4 r2040:4 r2040:4");
}

TEST_F(TraceMeaning, APlainROrWServesWhereverThereAreOperationWords) {
    for (const char* text :
         {"0: R 0x10\n1: w 0x20\n", "0x10 R 0\n0x20 w 1\n", "0x10 r\n0x20 W\n", "R 0x10\nw 32\n",
          "9 16 R\n9 32 w\n", " R 10,4\n w 20,4\n", "op,address\nR,16\nw,32\n"}) {
        EXPECT_EQ(accesses_of(text), "r10:4 w20:4") << text;
    }
}

}  // namespace
}  // namespace mbusim::test
