#include <gmock/gmock.h>

#include <algorithm>

#include <mbusim/sweep/plan.hpp>

namespace mbusim::test {
namespace {

// What the first release hashes for a configuration with every key at its default.
constexpr const char* released_texts[] = {
    "seed=1;memory.size=64 KiB;memory.word_bits=32;memory.clock=500 MHz;memory.read_cycles=1;"
    "memory.write_cycles=1;memory.access_time=off;memory.base_address=0;memory.layout=tile;"
    "memory.interleave=1;memory.codewords_per_row=64;memory.initial=random;memory.image=;"
    "memory.dmi=true;memory.queue_depth=4;ecc.code=clc-a-65-32;ecc.costs=published;"
    "ecc.encode_cycles=1;ecc.decode_cycles=1;ecc.pipelined=false;ecc.write_back=true;"
    "ecc.on_uncorrectable=bus-error;scrub.period=off;faults.rate=0 /bit/day;"
    "faults.rate_counts=strikes;faults.acceleration=1;faults.shape=cluster;faults.sizes=[1];"
    "faults.patterns=[];faults.script=;faults.beam_log=;faults.beam_word_bits=8;"
    "faults.beam_round=1 us;workload.kind=random;workload.accesses=100000;"
    "workload.read_fraction=0.7;workload.access_bytes=4;workload.stride_bytes=64;"
    "workload.hotspot_size=0.1;workload.hotspot_share=0.9;workload.file=;workload.format=auto;"
    "workload.fetches=false;workload.map=pages;workload.gap_cycles=0;"
    "workload.cycles_per_instruction=1;workload.repeat=1;workload.protocol=lt;"
    "workload.outstanding=1;workload.quantum=1 us;ecc.decode_cycles=auto;baseline=none-8-8;",

    "seed=1;memory.size=64 KiB;memory.word_bits=32;memory.clock=500 MHz;memory.read_cycles=1;"
    "memory.write_cycles=1;memory.access_time=off;memory.base_address=0;memory.dmi=true;"
    "memory.queue_depth=4;workload.kind=random;workload.accesses=100000;"
    "workload.read_fraction=0.7;workload.access_bytes=4;workload.stride_bytes=64;"
    "workload.hotspot_size=0.1;workload.hotspot_share=0.9;workload.file=;workload.format=auto;"
    "workload.fetches=false;workload.map=pages;workload.gap_cycles=0;"
    "workload.cycles_per_instruction=1;workload.repeat=1;workload.protocol=lt;"
    "workload.outstanding=1;workload.quantum=1 us;baseline=none-8-8;",

    "seed=1;memory.size=64 KiB;memory.word_bits=32;memory.layout=tile;memory.interleave=1;"
    "memory.codewords_per_row=64;memory.initial=random;memory.image=;ecc.code=clc-a-65-32;"
    "scrub.period=off;faults.rate=0 /bit/day;faults.rate_counts=strikes;faults.shape=cluster;"
    "faults.sizes=[1];faults.patterns=[];faults.script=;faults.beam_log=;faults.beam_word_bits=8;"
    "faults.beam_round=1 us;mission.duration=5 years;mission.phase=[];baseline=none-8-8;",

    "memory.size=64 KiB;memory.word_bits=32;memory.layout=tile;memory.interleave=1;"
    "memory.codewords_per_row=64;memory.initial=random;memory.image=;ecc.code=clc-a-65-32;"
    "faults.shape=cluster;faults.patterns=[];faults.script=;faults.beam_log=;"
    "faults.beam_word_bits=8;faults.beam_round=1 us;baseline=none-8-8;",
};

TEST(PieceKeys, AreThoseOfTheFirstRelease) {
    const sweep::Plan plan(Settings({}, {"memory.image_format=auto", "controller.policy=standard"}),
                           "");
    const sweep::Manifest& manifest = plan.manifest();
    for (const sweep::PieceKind kind : sweep::piece_kinds) {
        std::string text = released_texts[static_cast<std::size_t>(kind)];
        std::replace(text.begin(), text.end(), ';', '\0');
        EXPECT_EQ(manifest.piece(0, kind).key.hex(),
                  sweep::Fingerprint::of(manifest.program.hex() + name_of(kind) + text).hex())
            << name_of(kind) << ": is a new key's row not marked added_later?";
    }
}

/// The pieces that differ between the two points of a sweep, and whether its axis is a condition.
std::string effects_of(const std::string& list) {
    const Policies policies{{"own", std::make_shared<ControllerPolicy>()}};
    const sweep::Plan plan(Settings({}, {"sweep." + list}, Catalogue::standard(), policies), "");
    const sweep::Manifest& manifest = plan.manifest();
    std::string effects = manifest.space.axes().at(0).condition ? "condition:" : "design:";
    for (const sweep::PieceKind kind : sweep::piece_kinds) {
        if (manifest.piece(0, kind).key != manifest.piece(1, kind).key) {
            effects += concat(' ', name_of(kind));
        }
    }
    return effects;
}

TEST(PieceKeys, FollowTheRowsOfTheKeys) {
    EXPECT_EQ(effects_of("controller.policy=[standard, own]"), "design: run lifetime");
    EXPECT_EQ(effects_of("memory.image_format=[auto, vmem]"), "condition: run lifetime coverage");
    EXPECT_EQ(effects_of("workload.0.repeat=[1, 2]"), "condition: run baseline");
    EXPECT_EQ(effects_of("mission.phase=[[], [{share = 0.5}]]"), "condition: lifetime");
    EXPECT_EQ(effects_of("memory.size=[1 kb, 1 KiB]"), "condition: run");
    EXPECT_EQ(effects_of("ecc=[{}, {write_back = false}]"), "design: run");
    EXPECT_EQ(effects_of("ecc=[{}, {costs = 'synthesised'}]"), "condition: run");
}

}  // namespace
}  // namespace mbusim::test
