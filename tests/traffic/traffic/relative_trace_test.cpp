#include "harness/files.hpp"
#include "rig.hpp"

namespace mbusim::test {
namespace {

std::vector<Request> requests_of_rstl(const std::string& text, std::uint64_t repeat = 1) {
    ScratchFolder folder;
    WorkloadConfig config;
    config.kind = "trace";
    config.file = folder.write("gaps.rstl", text);
    config.map = AddressMap::wrap;
    config.repeat = repeat;
    const auto workload = make_workload(config, {rig_bytes, 4});
    std::vector<Request> all;
    for (Request request; workload->next(request);) all.push_back(request);
    return all;
}

/// A read takes two cycles, so the first four fall behind their gaps of none.
const char* const lagging = "0: read 0x0\n0: read 0x4\n0: read 0x8\n0: read 0xc\n100: read 0x10\n";

TEST(RelativeTrace, AGapCountsFromTheRealIssueOfThePreviousRequest) {
    const std::vector<Request> requests = requests_of_rstl(lagging);
    MemoryRig blocking({{loosely_timed(), requests}}, /*struck=*/false);
    MemoryRig phased({{four_phase(), requests}}, /*struck=*/false);
    MemoryRig twice({{loosely_timed(), requests_of_rstl(lagging, 2)}}, /*struck=*/false);
    sc_core::sc_start();
    EXPECT_EQ(blocking.rig.tally().cycles, 108U);
    EXPECT_EQ(phased.rig.tally().cycles, 108U);
    EXPECT_EQ(twice.rig.tally().cycles, 216U);
}

TEST(RelativeTrace, AGapCountsFromTheFirstPieceOfAnAccessThatWraps) {
    const std::vector<Request> requests = requests_of_rstl("5: (8) read 0x3fc\n10: read 0x10\n");
    ASSERT_EQ(requests.size(), 3U);
    MemoryRig bench({{loosely_timed(), requests}}, /*struck=*/false);
    sc_core::sc_start();
    EXPECT_EQ(bench.rig.tally().cycles, 5U + 10 + 2);
}

}  // namespace
}  // namespace mbusim::test
