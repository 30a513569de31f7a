// What the memory tells through sc_report and sc_trace.
#include <map>
#include <sstream>

#include "bench.hpp"
#include "harness/files.hpp"

namespace mbusim::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// From the first call on, as "kernel's time, type: text".
std::vector<std::string>& messages() {
    static std::vector<std::string> caught;
    sc_core::sc_report_handler::set_handler(
        [](const sc_core::sc_report& report, const sc_core::sc_actions&) {
            if (std::string(report.get_msg_type()).rfind("mbusim/", 0) != 0) return;
            caught.push_back(
                concat(report.get_time(), ", ", report.get_msg_type(), ": ", report.get_msg()));
        });
    return caught;
}

void flip_and_read(Bench& bench) {
    bench.memory.flip_at(cycles(10), 0x10, {"D0"});
    bench.memory.flip_at(cycles(20), 0x20, {"D0", "D1"});
    sc_core::wait(cycles(50));
    bench.port.send(tlm::TLM_READ_COMMAND, 0x10, Bytes(4), 50);
    bench.port.send(tlm::TLM_READ_COMMAND, 0x20, Bytes(4), 100);
    sc_core::wait(cycles(200));
}

TEST(Monitoring, EventsAreReportedOnlyOnRequest) {
    messages();
    Bench quiet(small_memory("secded-39-32"));
    Bench bench(small_memory("secded-39-32"));
    bench.memory.report_events();
    bench.memory.report_events();
    simulate([&] {
        flip_and_read(bench);
        quiet.memory.flip(0, {"D0"});
        quiet.port.read(0);
    });
    EXPECT_THAT(
        messages(),
        ElementsAre(
            "20 ns, mbusim/strike: sram_1: at 20 ns, a chosen upset flipped 0x10:D0",
            "40 ns, mbusim/strike: sram_1: at 40 ns, a chosen upset flipped 0x20:D0 0x20:D1",
            "100 ns, mbusim/corrected: sram_1: at 200 ns, a read corrected an error at 0x10",
            HasSubstr("mbusim/uncorrectable: sram_1: at 300 ns")));
}

TEST(Monitoring, AnIdleMemoryReportsItsScrubberAndAnUnprotectedOneItsSilentErrors) {
    messages();
    MemoryConfig config = small_memory("secded-39-32");
    config.scrub_period_seconds = 2.56e-6;
    config.upsets = {{1, 400, {0}}};
    Bench scrubbed(config);
    Bench bare(small_memory("none-32-32"));
    scrubbed.memory.report_events();
    bare.memory.report_events();
    simulate([&] {
        sc_core::wait(cycles(1000));
        bare.memory.flip(8, {0U});
        bare.port.read(8);
    });
    EXPECT_THAT(messages(), ElementsAre(HasSubstr("strike"),
                                        HasSubstr("the scrubber corrected an error at 0x190"),
                                        HasSubstr("strike"), HasSubstr("mbusim/silent")));
}

TEST(Monitoring, AWaveformChangesAtTheEventsOwnTimes) {
    const ScratchFolder folder;
    Bench bench(small_memory("secded-39-32"));
    sc_core::sc_trace_file* file = sc_core::sc_create_vcd_trace_file((folder.path() / "w").c_str());
    file->set_time_unit(1, sc_core::SC_NS);
    sc_trace(file, bench.memory, "sram");
    simulate([&] { flip_and_read(bench); });
    sc_core::sc_close_vcd_trace_file(file);

    std::map<std::string, std::string> names;
    std::map<std::string, std::string> changes;
    std::istringstream vcd(contents_of(folder.path() / "w.vcd"));
    std::string time;
    for (std::string word, code; vcd >> word;) {
        if (word == "$var") vcd >> word >> word >> code >> names[code];
        if (word[0] == '#') time = word;
        if (word[0] == 'b' && !time.empty() && vcd >> code)
            changes[names[code]] += concat(time, '=', std::stoul(word.substr(1), nullptr, 2), ' ');
    }
    EXPECT_EQ(changes["strikes"], "#20=1 #40=2 ");
    EXPECT_EQ(changes["flipped_cells"], "#20=1 #40=3 ");
    EXPECT_EQ(changes["strike_address"], "#20=16 #40=32 ");
    EXPECT_EQ(changes["corrected"], "#200=1 ");
    EXPECT_EQ(changes["uncorrectable"], "#300=1 ");
    EXPECT_EQ(changes["error_address"], "#200=16 #300=32 ");
}

TEST(DroppedDelays, AreReportedOnce) {
    messages();
    Bench bench(small_memory("secded-39-32"));
    simulate([&] {
        for (unsigned call = 0; call < 10000; ++call, sc_core::wait(cycles(1)))
            bench.port.send(tlm::TLM_WRITE_COMMAND, call % 1024, Bytes(1));
    });
    EXPECT_THAT(messages(), ElementsAre(HasSubstr("mbusim/dropped-delay: sram_0: over 256")));
}

TEST(DroppedDelays, AreNotBlamedForLongWaitsOrForInitiatorsThatRunAhead) {
    messages();
    MemoryConfig config = small_memory("secded-39-32");
    config.banks = 2;
    config.read_cycles = 50;
    Bench bench(config);
    simulate([&] {
        Random random(1, Stream::workload);
        std::vector<double> local_cycles(64);
        for (unsigned call = 0; call < 20000; ++call) {
            // Each initiator in turn runs for a quantum, and then all do in order of time.
            double& ahead = call < 10000
                                ? local_cycles[call / 300]
                                : *std::min_element(local_cycles.begin(), local_cycles.end());
            ahead += bench.port
                         .send(tlm::TLM_READ_COMMAND, random.below(512),
                               Bytes(1 + random.below(512)), ahead)
                         .cycles;
        }
    });
    EXPECT_THAT(messages(), testing::IsEmpty());
}

}  // namespace
}  // namespace mbusim::test
