// The one table of keys. It gives parsing, --set, the resolved configuration and the reference
// page.

#include "keys.hpp"

#include "formats.hpp"

// A member of the key's target, for reading and for writing.
#define MEMBER(path) ([](auto& target) -> auto& { return target.path; })

namespace mbusim::config {
namespace {

using namespace formats;

/// Turns into the Key of whichever table it stands in.
template <class Member, class Value>
struct KeyRow {
    const char* name;
    Member member;
    Format<Value> format;
    const char* help;

    template <class Target>
    operator Key<Target>() const {
        return {name, format.takes, help,
                [member = member, read = format.read](Target& target, const Given& given) {
                    member(target) = read(given);
                },
                [member = member, show = format.show](const Target& target) {
                    return show(member(target));
                }};
    }
};

template <class Member, class Value>
KeyRow<Member, Value> key(const char* name, Member member, Format<Value> format, const char* help) {
    return {name, member, std::move(format), help};
}

/// The name alone; the builder looks it up, and the resolved configuration shows a code file's
/// path.
Format<CodeChoice> code_choice() {
    return {"name, path", [](const Given& given) { return CodeChoice(scalar_text(given.value)); },
            [](const CodeChoice& code) { return ConfigValue{code.name()}; }};
}

Format<std::uint64_t> stride() {
    return {bytes().takes, bytes().read, count<std::uint64_t>().show};
}

Format<RateCounts> rate_counts() {
    return choice<RateCounts>({"strikes", "upsets"});
}

Format<ShapeKind> shape_kind() {
    return choice<ShapeKind>({"cluster", "burst", "patterns"});
}

}  // namespace

// clang-format off
const std::vector<Key<Experiment>>& experiment_keys() {
    static const std::vector<Key<Experiment>> keys{
        key("seed", MEMBER(memory.seed), count<std::uint64_t>(),
            "Decides the initial data, the workload and the strikes."),

        key("memory.size", MEMBER(memory.size_bytes), bytes(),
            "Data bytes, up to 4 GiB; check cells come on top."),
        key("memory.word_bits", MEMBER(memory.word_bits), or_word("auto", count<unsigned>()),
            "Data bits a word, a power of two from 8 to 4096. `auto` is the largest that the code holds; a wider word has several codewords."),
        key("memory.clock", MEMBER(memory.clock_hz), hertz(),
            "The clock of the memory and its masters."),
        key("memory.read_cycles", MEMBER(memory.read_cycles), count<unsigned>(),
            "Cycles that the array takes to read a word."),
        key("memory.write_cycles", MEMBER(memory.write_cycles), count<unsigned>(),
            "Cycles that the array takes to write a word."),
        key("memory.access_time", MEMBER(memory.access_time_seconds), or_word("off", seconds()),
            "Instead of `read_cycles`: array and decoder may then share a cycle."),
        key("memory.base_address", MEMBER(memory.base_address), count<std::uint64_t>(),
            "Added to the addresses that the registers report."),
        key("memory.layout", MEMBER(memory.layout), choice<Layout>({"tile", "line"}),
            "A codeword occupies its own grid, or lies along one word line."),
        key("memory.interleave", MEMBER(memory.interleave), count<unsigned>(),
            "How many codewords alternate column by column."),
        key("memory.codewords_per_row", MEMBER(memory.codewords_per_row), or_word("auto", count<std::uint64_t>()),
            "A multiple of `interleave`. `auto` makes the array nearly square."),
        key("memory.initial", MEMBER(memory.initial), choice<InitialContents>({"random", "zero", "uninitialised"}),
            "Valid codewords of random data or of zeros, or random cells as after power-up."),
        key("memory.image", MEMBER(sources.image), path(),
            "A binary file, written over the initial contents from address 0."),
        key("memory.dmi", MEMBER(memory.dmi), flag(),
            "Whether a platform's initiators are granted direct memory access."),
        key("memory.queue_depth", MEMBER(memory.queue_depth), count<unsigned>(),
            "Four-phase requests in flight before `END_REQ` is held back."),

        key("ecc.code", MEMBER(memory.code), code_choice(),
            "A name that `mbusim codes` lists, or a code file."),
        key("ecc.costs", MEMBER(memory.costs), choice<CostPreference>({"published", "synthesised"}),
            "Which area, power and delay to use where a circuit has both."),
        key("ecc.encode_cycles", MEMBER(memory.encode_cycles), or_word("auto", count<unsigned>()),
            "0 or more. `auto` follows from the encoder's delay and the clock."),
        key("ecc.decode_cycles", MEMBER(memory.decode_cycles), or_word("auto", count<unsigned>()),
            "The same for the decoder. A second pass takes as long again, and at least 1."),
        key("ecc.pipelined", MEMBER(memory.pipelined), flag(),
            "Whether encoder and decoder accept a word every cycle."),
        key("ecc.write_back", MEMBER(memory.write_back), flag(),
            "Whether a word that a read corrected is rewritten."),
        key("ecc.on_uncorrectable", MEMBER(memory.on_uncorrectable), choice<OnUncorrectable>({"bus-error", "flag"}),
            "With `flag` the response is OK; only the extension, the registers and the interrupt tell."),

        key("scrub.period", MEMBER(memory.scrub_period_seconds), or_word("off", seconds()),
            "The time for one pass over the memory."),

        key("faults.rate", MEMBER(memory.faults.rate_per_bit_second), rate(),
            "For each stored cell, check cells included."),
        key("faults.rate_counts", MEMBER(memory.faults.rate_counts), rate_counts(),
            "What the rate counts. Most published rates count `upsets`, which are flipped cells."),
        key("faults.acceleration", MEMBER(memory.faults.acceleration), number(),
            "Multiplies the rate in `run`; `lifetime` ignores it."),
        key("faults.shape", MEMBER(memory.faults.shape), shape_kind(),
            "Cells that touch by edges or corners, cells along a row, or your own shapes."),
        key("faults.sizes", MEMBER(memory.faults.sizes), weights(),
            "Relative weights of clusters or bursts of 1, 2, 3... cells."),
        key("faults.patterns", MEMBER(memory.faults.patterns), patterns(),
            R"(Your own shapes, as `[{ cells = ["##", "#."], weight = 3 }]`.)"),
        key("faults.script", MEMBER(sources.script), path(),
            "A table of chosen upsets, on top of the random ones."),
        key("faults.beam_log", MEMBER(sources.beam_log), path(),
            "A radiation test log to replay, on top of the random upsets."),
        key("faults.beam_word_bits", MEMBER(sources.beam_word_bits), count<unsigned>(),
            "The word width of the part that was tested."),
        key("faults.beam_round", MEMBER(sources.beam_round_seconds), seconds(),
            "The simulated time that one read round of the test takes."),

        key("mission.duration", MEMBER(mission.duration_seconds), seconds(),
            "What `lifetime` looks at."),
    };
    return keys;
}

const std::vector<Key<MissionPhase>>& phase_keys() {
    static const std::vector<Key<MissionPhase>> keys{
        key("name", MEMBER(name), text(), "What results call the phase; `phase N` without one."),
        key("share", MEMBER(share), share(),
            "Its share of the mission; required. What the phases leave over has the rates of `[faults]`."),
        key("rate", MEMBER(faults.rate_per_bit_second), rate(), "Replaces `faults.rate`."),
        key("rate_counts", MEMBER(faults.rate_counts), rate_counts(), "Replaces `faults.rate_counts`."),
        key("shape", MEMBER(faults.shape), shape_kind(), "Replaces `faults.shape`."),
        key("sizes", MEMBER(faults.sizes), weights(), "Replaces `faults.sizes`."),
        key("patterns", MEMBER(faults.patterns), patterns(), "Replaces `faults.patterns`."),
    };
    return keys;
}

const std::vector<Key<Experiment::Master>>& master_keys() {
    static const std::vector<Key<Experiment::Master>> keys{
        key("kind", MEMBER(workload.kind), word(),
            "`random`, `sequential`, `strided`, `hotspot`, `march` (March C-) or `trace`."),
        key("accesses", MEMBER(workload.accesses), count<std::uint64_t>(),
            "How many to make. A trace and a march run to their end."),
        key("read_fraction", MEMBER(workload.read_fraction), share(),
            "The share of those accesses that read."),
        key("access_bytes", MEMBER(workload.access_bytes), or_word("auto", access_bytes()),
            "Also for a trace that gives no sizes. `auto` is one word."),
        key("stride_bytes", MEMBER(workload.stride_bytes), stride(),
            "The step of a `strided` workload."),
        key("hotspot_size", MEMBER(workload.hotspot_size), share(),
            "The share of the memory that is hot."),
        key("hotspot_share", MEMBER(workload.hotspot_share), share(),
            "The share of a `hotspot` workload's accesses that go there."),
        key("file", MEMBER(workload.file), path(),
            "A trace, plain or gzipped; `-` is standard input."),
        key("format", MEMBER(workload.format), word_or_auto(),
            "The trace's format. `auto` recognises it from the content."),
        key("fetches", MEMBER(workload.fetches), flag(),
            "Whether a trace's instruction fetches are reads too."),
        key("map", MEMBER(workload.map), choice<AddressMap>({"pages", "wrap", "exact"}),
            "Trace addresses: 4 KiB pages packed in order of first use, modulo the size, or as they are."),
        key("gap_cycles", MEMBER(workload.gap_cycles), count<std::uint64_t>(),
            "Computing between accesses, where a trace does not say."),
        key("cycles_per_instruction", MEMBER(workload.cycles_per_instruction), number(),
            "For each instruction that a trace shows between accesses."),
        key("repeat", MEMBER(workload.repeat), count<std::uint64_t>(),
            "How many times the workload runs."),
        key("protocol", MEMBER(issue.protocol), choice<Protocol>({"lt", "at"}),
            "`b_transport`, or the four phases of `nb_transport`."),
        key("outstanding", MEMBER(issue.outstanding), count<unsigned>(1, 65536),
            "Requests in flight, with `at`."),
        key("quantum", MEMBER(issue.quantum_seconds), seconds(),
            "How far an `lt` master may run ahead. It changes no result."),
    };
    return keys;
}
// clang-format on

std::vector<KeyDescription> describe_keys() {
    const Experiment defaults{};
    const Experiment::Master default_master{};
    std::vector<KeyDescription> rows;
    for (const auto& key : experiment_keys()) {
        rows.push_back({key.name, key.takes, to_text(key.show(defaults)), key.help});
    }
    for (const auto& key : phase_keys()) {
        rows.push_back({"mission.phase." + key.name, key.takes, "", key.help});
    }
    for (const auto& key : master_keys()) {
        rows.push_back(
            {"workload." + key.name, key.takes, to_text(key.show(default_master)), key.help});
    }
    return rows;
}

}  // namespace mbusim::config

#undef MEMBER
