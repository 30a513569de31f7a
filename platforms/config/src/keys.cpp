// The one table of keys. It gives parsing, --set, the resolved configuration, the reference page,
// and what a sweep knows of each key.

#include <mbusim/config/keys.hpp>

#include <algorithm>
#include <tuple>

#include <mbusim/memory/memory_plan.hpp>

#include "radiation/formats.hpp"

// A member of the key's target, for reading and for writing.
#define MEMBER(path) ([](auto& target) -> auto& { return target.path; })

namespace mbusim {
namespace config {
namespace {

using namespace formats;
using namespace results;
constexpr Role design = Role::design;
constexpr Role condition = Role::condition;

/// One key, and the member of `Target` that it sets.
template <class Target>
struct Key : KeyDescription {
    template <class Member, class Value>
    Key(const char* key, Member member, const Format<Value>& format, Role key_role,
        unsigned affected, const std::string& meaning)
        : KeyDescription{key, format.takes, "", meaning, key_role, affected, format.kind},
          read([=](Target& target, const RawSetting& raw) { member(target) = format.read(raw); }),
          show([=](const Target& target) { return format.show(member(target)); }),
          reset([=](Target& target) {
              const Target defaults;
              member(target) = member(defaults);
          }),
          doubt(format.doubt) {}

    /// For a key that sets several members. Its format's value is a pair of what `members` ties.
    template <class Members, class First, class Second>
    Key(const char* key, Members members, const Format<std::pair<First, Second>>& format,
        Role key_role, unsigned affected, const std::string& meaning)
        : KeyDescription{key, format.takes, "", meaning, key_role, affected, format.kind},
          read([=](Target& target, const RawSetting& raw) { members(target) = format.read(raw); }),
          show([=](const Target& target) {
              return format.show(std::make_from_tuple<std::pair<First, Second>>(members(target)));
          }),
          reset([=](Target& target) { members(target) = std::pair<First, Second>{}; }),
          doubt(format.doubt) {}

    std::function<void(Target&, const RawSetting&)> read;  ///< throws InputError with no place
    std::function<ConfigValue(const Target&)> show;
    std::function<void(Target&)> reset;
    Doubt doubt;
};

// clang-format off
std::vector<Key<Experiment>> memory_keys() {
    return {
        {"seed", MEMBER(memory.seed), count<std::uint64_t>(), condition, run | baseline | lifetime,
            "Decides the initial data, the workload and the strikes."},

        {"memory.size", MEMBER(memory.size_bytes), bytes(), condition, all,
            "Data bytes, up to 4 GiB; check cells come on top."},
        {"memory.word_bits", MEMBER(memory.word_bits), or_word("auto", count<unsigned>()), design, all,
            "Data bits a word, a power of two from 8 to 4096. `auto` is the largest that the code holds; a wider word has several codewords."},
        {"memory.clock", MEMBER(memory.clock_hz), quantity("frequency", parse_hertz, format_exact_hertz), condition, run | baseline,
            "The clock of the memory and its masters."},
        {"memory.read_cycles", MEMBER(memory.read_cycles), count<unsigned>(), condition, run | baseline,
            "Cycles that the array takes to read a word."},
        {"memory.write_cycles", MEMBER(memory.write_cycles), count<unsigned>(), condition, run | baseline,
            "Cycles that the array takes to write a word."},
        {"memory.access_time", MEMBER(memory.access_time_seconds), or_word("off", seconds()), condition, run | baseline,
            "Instead of `read_cycles`: array and decoder may then share a cycle."},
        {"memory.write_time", MEMBER(memory.write_time_seconds), or_word("off", seconds()), condition, run | baseline,
            "Instead of `write_cycles`: encoder and array may then share a cycle."},
        {"memory.banks", MEMBER(memory.banks), count<unsigned>(), condition, all,
            "Arrays of their own, each with its port, codec, write buffer and scrubber."},
        {"memory.bank_stride", MEMBER(memory.bank_stride_bytes), or_word("auto", stride()), condition, run | baseline,
            "Bytes before the next bank starts. `auto` is one word."},
        {"memory.base_address", MEMBER(memory.base_address), address(), design, run | baseline,
            "The address of the first byte, in the registers and in an image."},
        {"memory.layout", MEMBER(memory.layout), choice<Layout>({layout_names.begin(), layout_names.end()}), design, run | lifetime | coverage,
            "A codeword occupies its own grid, or lies along one word line."},
        {"memory.interleave", MEMBER(memory.interleave), count<unsigned>(), design, run | lifetime | coverage,
            "How many codewords alternate column by column."},
        {"memory.codewords_per_row", MEMBER(memory.codewords_per_row), or_word("auto", count<std::uint64_t>()), design, run | lifetime | coverage,
            "A multiple of `interleave`. `auto` makes the array nearly square."},
        {"memory.initial", MEMBER(memory.initial), choice<InitialContents>({"random", "zero", "uninitialised"}), condition, run | lifetime | coverage,
            "Valid codewords of random data or of zeros, or random cells as after power-up."},
        {"memory.image", MEMBER(sources.image), path(), condition, run | lifetime | coverage,
            "A [file](#memory-images) to write over the initial contents."},
        {"memory.image_format", MEMBER(sources.image_format), choice<ImageFormat>({"auto", "binary", "elf", "ihex", "srec", "vmem"}), condition, run | lifetime | coverage,
            "The image's format. `auto` recognises it from the content."},
        {"memory.dmi", MEMBER(memory.dmi), flag(), design, run | baseline,
            "Whether a platform's initiators are granted direct memory access."},
        {"memory.dmi_block", MEMBER(memory.dmi_block_bytes), or_word("auto", stride()), design, run | baseline,
            "A grant is made of whole aligned blocks of this size. `auto` is one word; at `memory.size`, it is all or nothing."},
        {"memory.queue_depth", MEMBER(memory.queue_depth), count<unsigned>(), design, run | baseline,
            "Four-phase requests in flight in a bank before `END_REQ` is held back."},
    };
}

std::vector<Key<Experiment>> protection_keys() {
    return {
        {"ecc.code", MEMBER(memory.code), code_choice(), design, run | lifetime | coverage,
            "A name that `mbusim codes` lists, or a code file."},
        {"ecc.costs", MEMBER(memory.costs), choice<CostPreference>({"published", "synthesised"}), condition, run,
            "Which area, power and delay to use where a circuit has both."},
        {"ecc.encode_cycles", MEMBER(memory.encode_cycles), or_word("auto", count<unsigned>()), design, run,
            "0 or more. `auto` follows from the encoder's delay and the clock."},
        {"ecc.decode_cycles", MEMBER(memory.decode_cycles), or_word("auto", count<unsigned>()), design, run,
            "The same for the decoder."},
        {"ecc.second_pass_cycles", MEMBER(memory.second_pass_cycles), or_word("auto", count<unsigned>()), design, run,
            "1 or more, for a decoder that can take a second pass. `auto` is the decoder's own cycles, and at least 1."},
        {"ecc.pipelined", MEMBER(memory.pipelined), flag(), design, run,
            "Whether encoder and decoder accept a word every cycle."},
        {"ecc.write_back", MEMBER(memory.write_back), flag(), design, run,
            "Whether a word that a read corrected is rewritten."},
        {"ecc.on_uncorrectable", MEMBER(memory.on_uncorrectable), choice<OnUncorrectable>({"bus-error", "flag"}), design, run,
            "With `flag` the response is OK; only the extension, the registers and the interrupt tell."},

        {"controller.correction", MEMBER(memory.correction), choice<Correction>({"inline", "on-error"}), design, run,
            "Whether every word waits for the decoder, or only one that is not clean."},
        {"controller.check_cycles", MEMBER(memory.check_cycles), count<unsigned>(), design, run,
            "With `on-error`: the cycles that a clean word takes instead of the decoder's."},
        {"controller.retry_cycles", MEMBER(memory.retry_cycles), count<unsigned>(), design, run,
            "With `on-error`: the cycles that a word with an error takes in addition to the decoder's."},
        {"controller.merge_cycles", MEMBER(memory.merge_cycles), count<unsigned>(), design, run,
            "Between the read and the write of a read-modify-write."},
        {"controller.write_buffer", MEMBER(memory.write_buffer), count<unsigned>(), design, run | baseline,
            "Entries a bank, up to 1,024. A buffered write is answered before it is in the array."},
        {"controller.on_partial_write", MEMBER(memory.on_partial_write), choice<OnPartialWrite>({"refuse", "merge"}), design, run,
            "What becomes of a write to part of an uncorrectable codeword. Merging makes the error silent."},
        {"controller.counter_bits", MEMBER(memory.counter_bits), count<unsigned>(), design, run,
            "The width of the register CORRECTED_COUNT, 1 to 32."},
        {"controller.hold_injection", MEMBER(memory.hold_injection), flag(), design, run,
            "Whether firmware's fault injection stays armed after a write: INJECT_HOLD at reset."},
        {"controller.policy", MEMBER(policy_name), text(), condition, run | lifetime,
            "What is done with a word that is not clean: `standard`, or [one of your own](#from-c)."},

        {"scrub.period", [](auto& of) { return std::tie(of.memory.scrub_period_seconds, of.auto_scrub_period); }, scrub_period(), design, run | lifetime,
            "The time for one pass over the memory. `auto` is the longest that meets the mission's budgets."},
        {"scrub.policy", MEMBER(memory.scrub_policy), choice<ScrubPolicy>({"fixed", "idle"}), design, run,
            "An `idle` scrubber takes only cycles that no request wants, and can starve."},

        {"array.area", MEMBER(array.area_mm2), macro_figure("area", MacroQuantity::area_mm2, "mm2"), design, run,
            "Of all banks, without the codecs, as `15.3 mm2`; or of a stored cell, as `0.8 um2/cell`."},
        {"array.read_energy", MEMBER(array.read_energy_pj), macro_figure("energy", MacroQuantity::energy_pj, "pJ"), design, run,
            "To read a word, as `277 pJ`; or each of its cells, as `4 pJ/cell`."},
        {"array.write_energy", MEMBER(array.write_energy_pj), macro_figure("energy", MacroQuantity::energy_pj, "pJ"), design, run,
            "The same, to write it."},
        {"array.leakage", MEMBER(array.leakage_mw), macro_figure("power", MacroQuantity::power_mw, "mW"), design, run,
            "Of all banks, as `2 mW`; or of a stored cell, as `100 pW/cell`."},
    };
}

template <class Target>
std::vector<Key<Target>> joined(std::vector<Key<Target>> keys, const std::vector<Key<Target>>& more) {
    keys.insert(keys.end(), more.begin(), more.end());
    return keys;
}

/// The rate and shapes of [faults], which phases and sources have too. Theirs say `relation`.
template <class Target, class Faults>
std::vector<Key<Target>> strike_keys(const std::string& prefix, Faults faults, unsigned affected, const char* relation) {
    const auto key = [&](const char* name, auto member, const auto& format, unsigned own, const char* meaning) {
        return Key<Target>((prefix + name).c_str(), [=](auto& target) -> auto& { return member(faults(target)); }, format,
                           condition, affected != 0 ? affected : own, relation != nullptr ? concat(relation, " `faults.", name, "`.") : meaning);
    };
    return {
        key("rate", MEMBER(rate_per_bit_second), rate(), run | lifetime,
            "For each stored cell, check cells included. Sources come on top."),
        key("rate_counts", MEMBER(rate_counts), rate_counts(), run | lifetime,
            "What the rate counts. Most published rates count `upsets`, which are flipped cells."),
        key("shapes", MEMBER(shapes_file), path(), run | lifetime | coverage,
            "A [file](radiation.md#shapes) whose `[faults]` gives `shape`, `sizes`, `steps`, `patterns` and `observed`."),
        key("shape", MEMBER(shape), shape_kind(), run | lifetime | coverage,
            "Clusters, cells along a row, or your own shapes."),
        key("sizes", MEMBER(sizes), weights(), run | lifetime,
            "Relative weights of clusters or bursts of 1, 2, 3... cells."),
        key("steps", MEMBER(steps), steps(), run | lifetime | coverage,
            "How clusters grow, as `[columns, rows, weight]` each. With none, all clusters whose cells touch are equally likely."),
        key("patterns", MEMBER(patterns), patterns(), run | lifetime | coverage,
            R"(Your own shapes, as `[{ cells = ["##", "#."], weight = 3 }]`.)"),
        key("observed", MEMBER(observed), or_word("off", count<std::uint64_t>(1)), lifetime,
            "How many test events the weights come from. `lifetime` then says what they prove."),
    };
}

std::vector<Key<Experiment>> radiation_keys() {
    return joined(strike_keys<Experiment>("faults.", MEMBER(memory.faults), 0, nullptr), {
        {"faults.acceleration", MEMBER(memory.faults.acceleration), number(), condition, run,
            "Multiplies all rates in `run`; `lifetime` ignores it."},
        {"faults.schedule", MEMBER(memory.faults.schedule), schedule(), condition, run,
            R"(Later accelerations and their times, as `[["1 ms", 1e10], ["2 ms", 0]]`.)"},
        {"faults.start", MEMBER(memory.faults.start_seconds), seconds(), condition, run,
            "When the random strikes begin."},
        {"faults.stop", MEMBER(memory.faults.stop_seconds), or_word("off", seconds()), condition, run,
            "When they end, also counted from the start of the run."},
        {"faults.region", MEMBER(memory.faults.region), or_word("all", address_range()), condition, run,
            "The only bytes that they strike, as `[0x1000, 0x2000]`: the first address and the one after the last, counted from 0."},
        {"faults.script", MEMBER(sources.script), path(), condition, run | lifetime | coverage,
            "A table of chosen upsets, on top of the random ones."},
        {"faults.beam_log", MEMBER(sources.beam_log), path(), condition, run | lifetime | coverage,
            "A radiation test log to replay, on top of the random upsets."},
        {"faults.beam_word_bits", MEMBER(sources.beam_word_bits), count<unsigned>(), condition, run | lifetime | coverage,
            "The word width of the part that was tested."},
        {"faults.beam_round", MEMBER(sources.beam_round_seconds), seconds(), condition, run | lifetime | coverage,
            "The simulated time that one read round of the test takes."},

        {"mission.duration", MEMBER(mission.duration_seconds), seconds(), condition, lifetime,
            "What `lifetime` looks at."},
        {"mission.load", MEMBER(mission.load), choice<MissionLoad>({"idle", "workload"}), condition, lifetime,
            "No accesses and all data live, or the masters' workloads repeated for the whole mission."},
        {"mission.budget", MEMBER(mission.budget), or_word("off", budget()), condition, lifetime,
            "The failures that it can afford: a probability over the mission, as `1e-4`, or a rate, as `2 FIT`."},
        {"mission.silent_budget", MEMBER(mission.silent_budget), or_word("off", budget()), condition, lifetime,
            "The same, for silent failures alone."},
    });
}

/// The keys of the tables that stand once, by their dotted names.
const std::vector<Key<Experiment>>& experiment_keys() {
    static const std::vector<Key<Experiment>> keys = joined(joined(memory_keys(), protection_keys()), radiation_keys());
    return keys;
}

/// The keys of the tables that repeat, by their names within them.
const std::vector<Key<MissionPhase>>& phase_keys() {
    static const std::vector<Key<MissionPhase>> keys = joined<MissionPhase>({
        {"name", MEMBER(name), text(), condition, lifetime, "What results call the phase; `phase N` without one."},
        {"share", MEMBER(share), share(), condition, lifetime,
            "Its share of the mission; required. What the phases leave over has the rates of `[faults]`."},
    }, strike_keys<MissionPhase>("", MEMBER(faults), lifetime, "Replaces"));
    return keys;
}

const std::vector<Key<SourceSettings>>& source_keys() {
    constexpr unsigned strikes = run | lifetime | coverage;
    static const std::vector<Key<SourceSettings>> keys = joined<SourceSettings>({
        {"name", MEMBER(name), text(), condition, lifetime, "What results call the source; `source N` without one."},
        {"particle", MEMBER(origin.particle), or_word("auto", choice<Particle>({"proton", "ion", "neutron"})), condition, strikes,
            "What the spectrum and the cross-section must be for."},
        {"spectrum", MEMBER(origin.spectrum_file), path(), condition, strikes, "A CREME96 file, or a table of flux."},
        {"flux", MEMBER(origin.flux), or_word("off", flux()), condition, strikes, "Instead of a spectrum, as `13 /cm2/h`."},
        {"cross_section", [](auto& of) { return std::tie(of.origin.cross_section_file, of.origin.cross_section); }, cross_section(), condition, strikes,
            "One value, a Weibull curve's `onset`, `width`, `power` and `plateau`, or a table of measured points. It counts upsets."},
        {"depth", MEMBER(origin.depth_um), or_word("off", depth()), condition, strikes, "Of the sensitive volume, for ions."},
    }, strike_keys<SourceSettings>("", MEMBER(faults), strikes, "Its own"));
    return keys;
}

const std::vector<Key<Experiment::Master>>& master_keys() {
    static const std::vector<Key<Experiment::Master>> keys{
        {"kind", MEMBER(workload.kind), word(), condition, run | baseline,
            fmt::format("One of `{}`.", fmt::join(workload_kinds(), "`, `"))},
        {"accesses", MEMBER(workload.accesses), count<std::uint64_t>(), condition, run | baseline,
            "How many to make. A trace and a march run to their end."},
        {"read_fraction", MEMBER(workload.read_fraction), share(), condition, run | baseline,
            "The share of those accesses that read."},
        {"access_bytes", MEMBER(workload.access_bytes), or_word("auto", access_bytes()), condition, run | baseline,
            "Also for a trace that gives no sizes. `auto` is one word, or 4 bytes in a `din` trace."},
        {"stride_bytes", MEMBER(workload.stride_bytes), stride(), condition, run | baseline,
            "The step of a `strided` workload."},
        {"hotspot_size", MEMBER(workload.hotspot_size), share(), condition, run | baseline,
            "The share of the memory that is hot."},
        {"hotspot_share", MEMBER(workload.hotspot_share), share(), condition, run | baseline,
            "The share of a `hotspot` workload's accesses that go there."},
        {"file", MEMBER(workload.file), path(), condition, run | baseline,
            "A trace, plain or packed (gzip, xz, zstd, bzip2); `-` is standard input."},
        {"format", MEMBER(workload.format), word_or_auto(), condition, run | baseline,
            "The trace's format. `auto` recognises it from the content."},
        {"fetches", MEMBER(workload.fetches), flag(), condition, run | baseline,
            "Whether a trace's instruction fetches are reads too."},
        {"map", MEMBER(workload.map), choice<AddressMap>({"pages", "wrap", "exact"}), condition, run | baseline,
            "Trace addresses: 4 KiB pages packed in order of first use, modulo the size, or as they are."},
        {"gap_cycles", MEMBER(workload.gap_cycles), count<std::uint64_t>(), condition, run | baseline,
            "Computing between accesses, where a trace does not say."},
        {"cycles_per_instruction", MEMBER(workload.cycles_per_instruction), number(), condition, run | baseline,
            "For each instruction that a trace shows between accesses."},
        {"repeat", MEMBER(workload.repeat), count<std::uint64_t>(), condition, run | baseline,
            "How many times the workload runs."},
        {"protocol", MEMBER(issue.protocol), choice<Protocol>({"lt", "at"}), condition, run | baseline,
            "`b_transport`, or the four phases of `nb_transport`."},
        {"outstanding", MEMBER(issue.outstanding), count<unsigned>(1, 65536), condition, run | baseline,
            "Requests in flight, with `at`."},
        {"quantum", MEMBER(issue.quantum_seconds), seconds(), condition, run | baseline,
            "How far an `lt` master may run ahead. It changes no result."},
    };
    return keys;
}
// clang-format on

template <class Target>
void read_table(Target& target, const std::vector<Key<Target>>& keys, const std::string& prefix,
                const RawSettings& raw, std::vector<std::string>& warnings) {
    for (const Key<Target>& key : keys) {
        const RawSetting* setting = raw.find(prefix + key.name);
        if (setting == nullptr) continue;
        at_place(prefix + key.name, [&] { key.read(target, *setting); });
        const auto doubt = key.doubt != nullptr ? key.doubt(*setting) : std::nullopt;
        if (!doubt) continue;
        const std::string warning = without_number(prefix + key.name) + ": " + *doubt;
        if (std::count(warnings.begin(), warnings.end(), warning) == 0) warnings.push_back(warning);
    }
}

/// The member with this dotted name, added if need be.
ConfigValue& entry(ConfigValue& tree, const std::string& name) {
    if (!std::holds_alternative<ConfigValue::Table>(tree.content)) {
        tree.content = ConfigValue::Table{};
    }
    auto& table = std::get<ConfigValue::Table>(tree.content);
    const std::size_t dot = name.find('.');
    const std::string head = name.substr(0, dot);
    const auto found = std::find_if(table.begin(), table.end(),
                                    [&](const auto& member) { return member.first == head; });
    ConfigValue& member =
        (found != table.end() ? *found : table.emplace_back(head, ConfigValue{})).second;
    return dot == std::string::npos ? member : entry(member, name.substr(dot + 1));
}

Experiment with_derived_values(Experiment experiment) {
    MemoryConfig& memory = experiment.memory;
    const MemoryPlan plan(memory);
    memory.word_bits = plan.format.word_bits();
    memory.read_cycles = plan.cycles.read;
    memory.write_cycles = plan.cycles.write;
    memory.bank_stride_bytes = plan.banks.stride_words * plan.format.word_bytes();
    memory.dmi_block_bytes = plan.dmi_block_words * plan.format.word_bytes();
    memory.codewords_per_row = plan.geometry.codewords_per_row();
    memory.encode_cycles = plan.cycles.encode;
    memory.decode_cycles = plan.cycles.decode;
    memory.second_pass_cycles = plan.cycles.second_pass;
    if (!experiment.sources.code_file.empty()) memory.code = experiment.sources.code_file;
    for (Experiment::Master& master : experiment.masters) {
        master.workload.access_bytes =
            access_bytes_of(master.workload, {memory.size_bytes, plan.format.word_bytes()});
    }
    return experiment;
}

}  // namespace

const std::vector<KeyDescription>& describe_keys() {
    static const std::vector<KeyDescription> described = [] {
        std::vector<KeyDescription> rows;
        const auto add = [&](const std::string& prefix, const auto& keys, bool has_defaults) {
            for (const auto& key : keys) {
                KeyDescription& row = rows.emplace_back(key);
                row.name.insert(0, prefix);
                // Coverage is of the strikes of the whole mission.
                if (starts_with(prefix, "mission.")) row.affects = lifetime | coverage;
                if (has_defaults) row.default_value = to_text(key.show({}));
            }
        };
        add("", experiment_keys(), true);
        add("faults.source.", source_keys(), false);
        add("mission.phase.", phase_keys(), false);
        add("mission.phase.source.", source_keys(), false);
        add("workload.", master_keys(), true);
        return rows;
    }();
    return described;
}

bool is_repeated_table(const std::string& name) {
    return name == "workload" || name == "mission.phase" || name == "faults.source" ||
           name == "mission.phase.source";
}

std::string without_number(const std::string& key) {
    std::string plain;
    bool may_be_number = false;
    for (std::size_t start = 0; start <= key.size();) {
        const std::string part = key.substr(start, key.find('.', start) - start);
        const bool is_number =
            may_be_number && !part.empty() && std::all_of(part.begin(), part.end(), is_digit);
        if (!is_number) plain.append(start == 0 ? "" : ".").append(part);
        may_be_number = !is_number && is_repeated_table(plain);
        start += part.size() + 1;
    }
    return plain;
}

bool lies_in(const std::string& key, const std::string& group) {
    return starts_with(key, group) && (key.size() == group.size() || key[group.size()] == '.');
}

bool is_condition(const std::string& key) {
    const std::string group = without_number(key);
    return std::all_of(describe_keys().begin(), describe_keys().end(), [&](const auto& row) {
        return row.role == condition || !lies_in(row.name, group);
    });
}

unsigned results_affected_by(const std::string& key) {
    unsigned affected = 0;
    for (const KeyDescription& row : describe_keys()) {
        if (lies_in(row.name, key) || lies_in(key, row.name)) affected |= row.affects;
    }
    return affected;
}

void reset_keys_not_affecting(unsigned result, Experiment& experiment) {
    for (const auto& key : experiment_keys()) {
        if ((key.affects & result) == 0) key.reset(experiment);
    }
    if ((results_affected_by("faults.source") & result) == 0)
        experiment.memory.faults.sources.clear();
}

void read_keys(Experiment& experiment, const RawSettings& raw) {
    read_table(experiment, experiment_keys(), "", raw, experiment.warnings);
}

void read_keys(MissionPhase& phase, const std::string& prefix, const RawSettings& raw,
               std::vector<std::string>& warnings) {
    read_table(phase, phase_keys(), prefix, raw, warnings);
}

void read_keys(SourceSettings& source, const std::string& prefix, const RawSettings& raw,
               std::vector<std::string>& warnings) {
    read_table(source, source_keys(), prefix, raw, warnings);
}

void read_keys(Experiment::Master& master, const std::string& prefix, const RawSettings& raw,
               std::vector<std::string>& warnings) {
    read_table(master, master_keys(), prefix, raw, warnings);
}

}  // namespace config

ConfigValue resolved_config(const Experiment& experiment) {
    using namespace config;
    const auto tree_of = [](const auto& target, const auto& keys) {
        ConfigValue tree;
        for (const auto& key : keys) entry(tree, key.name) = key.show(target);
        return tree;
    };
    const Experiment full = with_derived_values(experiment);
    const auto sources_in = [&](const FaultConfig& faults) {
        ConfigValue::List sources;
        for (const auto& [name, own, origin] : faults.sources) {
            sources.push_back(
                tree_of(SourceSettings{name, own, origin ? *origin : RateOrigin{}}, source_keys()));
        }
        return ConfigValue{sources};
    };
    ConfigValue::List phases;
    for (const auto& phase : full.mission.phases) {
        entry(phases.emplace_back(tree_of(phase, phase_keys())), "source") =
            sources_in(phase.faults);
    }
    ConfigValue::List masters;
    for (const auto& master : full.masters) masters.push_back(tree_of(master, master_keys()));

    ConfigValue tree = tree_of(full, experiment_keys());
    entry(tree, "faults.source") = sources_in(full.memory.faults);
    entry(tree, "mission.phase") = {phases};
    entry(tree, "workload") = masters.size() == 1 ? masters.front() : ConfigValue{masters};
    return tree;
}

}  // namespace mbusim

#undef MEMBER
