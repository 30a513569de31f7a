#include <map>

#include "fixture.hpp"
#include "harness/champsim.hpp"
#include "harness/pipe.hpp"
#include "harness/saved_ways.hpp"

namespace mbusim::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using TraceFormat = TraceTest;

TEST_F(TraceFormat, EachGivesTheSameAccessesHoweverItIsSavedOrDelivered) {
    const std::map<std::string, std::string> traces{
        {"csv", "op,address\nread,0x1a0\nwrite,0xbeec\nr,16\nR,0x20\nw,32\n"},
        {"lackey", "==7== Lackey\nI  00400000,3\n L 000001a0,4\n S 0000beec,4\n L 10,4\n M 20,4\n"},
        {"stl", "0: read 0x1a0\n1: (4) write beec\n2: read 10\n3: read 0x20\n4: write 0x20\n"},
        {"rstl", "9: read 0x1a0\n1: (4) write beec\n2: read 10\n3: read 0x20\n0: write 0x20\n"},
        {"dramsim3", "0x1A0 READ 0\nbeec P_MEM_WR 1\n10 P_FETCH 2\n0x20 IFETCH 3\n0x20 BOFF 4\n"},
        {"ramulator", "0x1a0 R\n0xbeec W\n10\n20 R\n0x20 W\n"},
        {"ramulator2", "LD 0x1a0\nST 48876\nLD 16\nLD 0x20\nST 32\n"},
        {"ramulator-cpu", "30 416 48876\n0 16\n2 32 32\n"},
        {"din", "2 400000\n0 1a3 anything\n1 beec\n3 10\n4 0\n0 0x20\n5 0\n1 20\n"},
        {"xdin",
         "i 400000 2\nr 1a0 4 anything\nw 0xbeec 4\nm 10 4\nc 0 0\nR 20 4\nv 0 0\nw 20 4\n"},
        {"nvmain",
         "NVMV1\n0 R 0x1a0 00000000 00000000 0\n1 W 0xbeec 0a0b0c0d 00000000 1\n"
         "2 R 10 00000000 0\n3 R 0x20 00000000 0\n4 W 0x20 00000000 0\n"},
        {"pin",
         "0x40a: R 0x1a0\n0x40c: W 0xbeec 4 0x7\n0040A410: R 00000010\n0x414: R 0x20\n"
         "0x414: W 0x20\n#eof\n"},
        {"spike",
         "core   0: >>>>  main\ncore   0: 0x00010030 (0x00072783) lw      a5, 0(a4)\n"
         "core   0: 3 0x00010030 (0x00072783) x15 0x00000000 mem 0x000001a0\n"
         "core   0: 3 0x00010034 (0x00f72023) mem 0x0000beec 0xcafebabe\n"
         "core   0: exception trap_user_ecall, epc 0x00010038\n"
         "core   0: 3 0x00010038 (0x431c) x15 0x00000000 mem 0x00000010\n"
         "core   0: 3 0x0001003a (0x00f727af) x15 0x00000001 mem 0x00000020 mem 0x00000020 "
         "0x00000002\n"},
        {"gem5", "r,416,4,0\n5,w,48876,4,2,1000\nr,16,4,0,2000,64\nr,32,4,3000\nw,32,4,3000\n"},
        {"champsim", champsim_record({0x1a0}, {0, 0xbeec}) + champsim_record({}) +
                         champsim_record({0, 0x10, 0, 0x20}, {0x20})},
    };
    const std::string expected = "r1a0:4 wbeec:4 r10:4 r20:4 w20:4";
    for (const std::string& format : trace_formats()) {
        const std::string& text = traces.at(format);
        auto ways = format == "csv" ? ways_to_save_table(text) : ways_to_save(text);
        if (format == "champsim") ways = {{"plain", text}, {"gzip", gzipped(text)}};
        for (const auto& [way, bytes] : ways) {
            SCOPED_TRACE(concat(format, ", ", way));
            config.format = "";
            save(bytes, format == "rstl" ? "trace.rstl" : "trace");
            EXPECT_EQ(accesses(), expected);

            const FilledPipe pipe(bytes);
            config.file = pipe.path();
            config.format = format == "rstl" ? format : "";
            EXPECT_EQ(accesses(), expected);
        }
    }
}

TEST_F(TraceFormat, WhereTwoFitBothAreNamed) {
    EXPECT_THAT(refusal_for("0 4096\n1 8192\n"),
                AllOf(HasSubstr("ramulator-cpu or din"), HasSubstr("workload.format")));
    config.format = "DIN";
    EXPECT_EQ(accesses(), "r4094:4 w8190:4");
    config.format = "ramulator-cpu";
    EXPECT_EQ(accesses(), "r1000:4 r2000:4");
    config.format = "";
    EXPECT_THAT(refusal_for("4: read 0\n2: read 0\n"), HasSubstr("stl or rstl"));
}

TEST_F(TraceFormat, AnExtensionSettlesATieButNeverOverridesTheContent) {
    save(gzipped("0 4096\n"), "trace.DIN.gz");
    EXPECT_EQ(accesses(), "r4094:4");
    save("LD 4096\n", "trace.din");
    EXPECT_EQ(accesses(), "r1000:4");
}

TEST_F(TraceFormat, RisingCyclesAreTimesWithAWarningIfTheyAreFew) {
    save("1: read 0\n5: read 0\n6: read 0\n");
    EXPECT_THAT(each(&Request::earliest_cycle), ElementsAre(1, 5, 6));
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("stl or rstl format, and was read as stl")));
}

TEST_F(TraceFormat, CyclesThatStartAgainInJoinedTracesAreStillTimes) {
    std::string text;
    for (int cycle = 0; cycle < 20; ++cycle) text += concat(cycle, ": read 0\n");
    save(text + text);
    EXPECT_EQ(requests().back().earliest_cycle, 19U);
    EXPECT_THAT(refusal_for("0: read 0\n4: read 0\n4: read 0\n"), HasSubstr("stl or rstl"));
}

TEST_F(TraceFormat, DataIsALittleEndianNumber) {
    save("0: (2) write 0 0x11223344\n1: (3) write 0 0xabc\n", "trace.stl");
    EXPECT_THAT(each(&Request::data),
                ElementsAre(ElementsAre(0x44, 0x33), ElementsAre(0xbc, 0x0a, 0)));
    save("op,address,size,data\nw,0,2,258\nw,0,9,0x090807060504030201\n");
    EXPECT_THAT(each(&Request::data),
                ElementsAre(ElementsAre(2, 1), ElementsAre(1, 2, 3, 4, 5, 6, 7, 8, 9)));
}

TEST_F(TraceFormat, SpikesLoadsHaveTheWidthsOfTheirInstructions) {
    config.access_bytes = 3;
    const auto width = [&](const char* pc, const char* instruction) {
        save(concat("core   0: 3 ", pc, " (", instruction, ") x1  0x00 mem 0x0\n"));
        return requests().at(0).size;
    };
    const std::pair<const char*, unsigned> loads[] = {
        {"0x00050503", 1}, {"0x00055503", 2}, {"0x00056503", 4},
        {"0x00053503", 8},  // lb, lhu, lwu, ld
        {"0x00052507", 4}, {"0x1005352f", 8}, {"0x4108", 4},
        {"0x6108", 8},                                            // flw, lr.d, c.lw, c.ld
        {"0x60a2", 8},     {"0x2108", 8},     {"0x02056007", 3},  // c.ldsp, c.fld, vle32.v
    };
    for (const auto& [instruction, bytes] : loads)
        EXPECT_EQ(width("0x0000000080000000", instruction), bytes) << instruction;
    EXPECT_EQ(width("0x80000000", "0x6108"), 4U);  // c.flw
}

TEST_F(TraceFormat, SpikeAndChampSimCountEveryInstructionAndSpikeAndNvmainGiveData) {
    save(
        "core   0: 3 0x10 (0x0001)\ncore   0: 0x12 (0x00a59023) sh\n"
        "core   0: 3 0x12 (0x00a59023) mem 0x20 0x00ab\n");
    EXPECT_THAT(each(&Request::gap_cycles), ElementsAre(2));
    EXPECT_THAT(each(&Request::data), ElementsAre(ElementsAre(0xab, 0)));
    save(champsim_record({}) + champsim_record({8}, {8}));
    EXPECT_THAT(each(&Request::gap_cycles), ElementsAre(2, 0));
    save("7 W 0x40 00ab0c00 0\n");
    EXPECT_THAT(each(&Request::data), ElementsAre(ElementsAre(0, 0xab, 0x0c, 0)));
    EXPECT_THAT(refusal_for("core   0: 0x12 (0x00a59023) sh\n"), HasSubstr("--log-commits"));
    EXPECT_EQ(accesses_of("core   0: 3 0x12 (0x00f70023) mem 0x20 0x5\n"), "w20:1");
    EXPECT_EQ(accesses_of("3 0x10 (0x0001)\n3 0x12 (0x00a59023) mem 0x20 0x00ab\n"), "w20:2");
}

TEST_F(TraceFormat, Gem5sTicksAreFoundAndBecomeCyclesOfTheClock) {
    context.clock_period_ps = 2500;
    for (const char* text : {"r,0,4,2500\nw,0,4,5001\nr,0,4,10000\n",
                             "r,0,4,256,2500\nw,0,4,2,5001\nr,0,4,256,10000\n",
                             "r,0,4,2500,4100\nw,0,4,5001,4104\nr,0,4,10000,4100\n",
                             "r;0;4;2500;4100\n\"w\";0;4;5001;\nr;0;4;10000;4104\n",
                             "1,r,0,4,0,2500,4100\n2,w,0,4,2,5001\n3,r,0,4,4,10000,4100\n"}) {
        save(text);
        EXPECT_THAT(each(&Request::earliest_cycle), ElementsAre(1, 3, 4)) << text;
        EXPECT_THAT(warnings, IsEmpty()) << text;
    }
    EXPECT_EQ(accesses_of("r,0,4,0,2500\nu,8,64,1,2600\nw,4,4,2,5000\n"), "r0:4 w4:4");
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("read as flags and tick"), HasSubstr("marked u")));
    save("r,0,4,1000,4100\n");
    requests();
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("or tick and pc")));
    EXPECT_THAT(refusal_for("0,w,0,4,255\n10,w,4,4,9000\n"), HasSubstr("needs a header"));
    EXPECT_THAT(refusal_for("u,0,64,1000\n"), HasSubstr("behind a cache"));
    EXPECT_THAT(refusal_for(gzipped("gem5\x12\x0a\x06system")),
                HasSubstr("decode_packet_trace.py"));
}

TEST_F(TraceFormat, ATraceThatIsCutOffSaysSoWhereItsFormatCanTell) {
    save("0x40: R 0x10\n");
    requests();
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("#eof")));
    std::string records;
    for (int record = 0; record < 5000; ++record) records += champsim_record({8});
    save(gzipped(records));
    config.repeat = 2;
    EXPECT_EQ(requests().size(), 10000U);
    EXPECT_THAT(refusal_for(records + "abc"), HasSubstr("record 5001: the file ends after 3 of"));
    EXPECT_THAT(refusal_for(records + std::string(64, 'x')), HasSubstr("record 5001: its branch"));
}

TEST_F(TraceFormat, LongCyclesAreNotPinsPointers) {
    save("10000000: R 0x10\n10000004: W 0x10\n", "trace.txt");
    EXPECT_THAT(each(&Request::earliest_cycle), ElementsAre(10000000, 10000004));
}

TEST_F(TraceFormat, AMistakeIsRefusedWithLineAndCause) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"0x0 READ 1\n0x0 REED 2", "unknown operation \"REED\""},
        {"0x0 READ 1\n0x0 READ", "the cycle is missing; a line in dramsim3 format looks like"},
        {"0x0 R\n0x0 X", "unknown operation \"X\""},
        {"0x0 R\n0x10000000000000000 R", "the address \"0x10000000000000000\" has more than 64"},
        {"LD 1\nLD ff", "the address \"ff\" is not a whole decimal number"},
        {"LD 1\nLD 1 2", "\"2\" is left over"},
        {"9 64\n9 -64", "the address \"-64\""},
        {"0 ff\n6 ff", "unknown operation \"6\""},
        {" L 00000010,4\n L 000000", "the size is missing"},
        {" L 00000010,4\n L 00000010,0", "an access cannot have 0 bytes"},
        {" L 00000010,4\n L 0000001g,4", "the address \"0000001g\" is not hexadecimal"},
        {" L 00000010,4\n L 00000010,1048577", "an access cannot have 1048577 bytes"},
        {" L 00000010,4\n L ffffffffffffffff,2", "the access runs past the last 64-bit address"},
        {"0: read 0\n1: (4 read 0", "\"4 read 0\" lacks a \")\""},
        {"0: read 0\n1: write 0 0xzz", "the data \"0xzz\""},
        {"m 10 4\nm 10", "the size is missing; a line in xdin format"},
        {"0x40: R 0x10\n0x40: X 0x10", "unknown operation \"X\""},
        {"0x40: R 0x10\n0x40: W 0x10 1 0x100", "the data needs 2 bytes"},
        {"1 R 0x10 00 0\n2 R 0x10 000 0", "the data \"000\" is no whole number of bytes"},
        {"1 R 0x10 00 0\n2 R 0x10 00", "the thread is missing"},
        {"r,16,4,0\nr,16,4", "the tick is missing"},
        {"r,16,4,0\nr,16,4,1.2E+11", "the tick \"1.2E+11\""},
        {"r,16,4,0\nr,16,4,1,2,3,4", "\"4\" is left over"},
        {"core 0: 3 0x10 (0x1) mem 0x10\ncore 0: 3 0x10 (0x",
         "the instruction in brackets is missing"},
        {"core 0: 3 0x10 (0x1) mem 0x10\ncore 0: 3 0x10 (0x1) mem", "the address is missing"},
        {"op,address\nfetch,0", "op: unknown operation \"fetch\""},
        {"op,address\nr,1.4E+14", "address: \"1.4E+14\" has lost"},
        {"cycle,op,address\n1.23457E+11,r,0", "cycle: \"1.23457E+11\" has lost"},
        {"op,address,size,data\nw,0,1,256", "the data needs 2 bytes, but the access has 1"},
    };
    for (const auto& [text, cause] : cases) {
        EXPECT_THAT(refusal_for(text), HasSubstr("trace:2: " + cause));
    }
}

TEST_F(TraceFormat, AMistakeInEveryLineGetsTheCausesOfTheFormatsThatItResembles) {
    EXPECT_THAT(refusal_for(" L 00000010,2000000\n"),
                HasSubstr("format (as lackey, an access cannot have 2000000 bytes);"));
    EXPECT_THAT(refusal_for("0x0 LOAD 3\n"), HasSubstr("as dramsim3, unknown operation \"LOAD\""));
}

TEST_F(TraceFormat, AMistakeFarIntoTheFileIsStillFound) {
    std::string text;
    for (int line = 0; line < 20000; ++line) text += "0x10 R\n";
    EXPECT_THAT(refusal_for(text + "0x10 Q\n"), HasSubstr("trace:20001: unknown operation"));
    const std::string packed = gzipped(text);
    EXPECT_THAT(refusal_for(packed.substr(0, packed.size() - 20)), HasSubstr("cut off"));
}

TEST_F(TraceFormat, WhatHoldsNoAccessesIsRefused) {
    EXPECT_THAT(refusal_for("# nothing\n"), HasSubstr("the trace is empty"));
    EXPECT_THAT(refusal_for("op,address\n"), HasSubstr("no reads or writes"));
    EXPECT_THAT(refusal_for("==1== Lackey\n==1== Exit\n"), HasSubstr("--trace-mem=yes"));
    EXPECT_THAT(refusal_for("I  00000010,4\n"), HasSubstr("workload.fetches = true"));
    EXPECT_THAT(refusal_for("\nDear all,\n"), HasSubstr("trace:2: \"Dear all,\" is in no known"));
}

TEST_F(TraceFormat, LiveValgrindMayShareItsPipeWithTheProgram) {
    const std::string text = "==1== Lackey\n L 00000010,4\nhello\n50% S 00000020,8\n--1-- note\n";
    const FilledPipe pipe(text);
    config.file = pipe.path();
    EXPECT_EQ(accesses(), "r10:4 w20:8");
    EXPECT_THAT(warnings, ElementsAre(AllOf(HasSubstr(":3: \"hello\""), HasSubstr("like it: 2"))));

    const FilledPipe damaged("==1== Lackey\n L 00000010,4\n X 00000020,4\n");
    config.file = damaged.path();
    EXPECT_THAT(refusal(), HasSubstr(":3: unknown operation \"X\""));
    EXPECT_THAT(refusal_for(text), HasSubstr("--log-file"));
}

TEST_F(TraceFormat, APipeCannotBeRepeated) {
    const FilledPipe pipe("LD 0\n");
    config.file = pipe.path();
    config.repeat = 2;
    EXPECT_THAT(refusal(), HasSubstr("workload.repeat: a pipe"));
    config.repeat = 1;
    EXPECT_EQ(accesses(), "r0:4");
    EXPECT_THAT(warnings, IsEmpty());
}

}  // namespace
}  // namespace mbusim::test
