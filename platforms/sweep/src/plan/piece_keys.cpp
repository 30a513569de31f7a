#include "piece_keys.hpp"

#include "dotted_keys.hpp"
#include "execute/pieces.hpp"

namespace mbusim::sweep {
namespace {

bool only_the_simulation_reads(std::string_view key) {
    return lies_in(key,
                   {"workload", "memory.clock", "memory.read_cycles", "memory.write_cycles",
                    "memory.access_time", "memory.base_address", "memory.dmi", "memory.queue_depth",
                    "ecc.costs", "ecc.encode_cycles", "ecc.decode_cycles", "ecc.pipelined",
                    "ecc.write_back", "ecc.on_uncorrectable", "faults.acceleration"});
}

/// These lists name what does not matter, so a key that is added later can only cost time.
bool ignores(PieceKind kind, std::string_view key) {
    switch (kind) {
        case PieceKind::run: return lies_in(key, {"mission"});
        case PieceKind::baseline:
            return lies_in(
                key, {"mission", "ecc", "scrub", "faults", "memory.layout", "memory.interleave",
                      "memory.codewords_per_row", "memory.initial", "memory.image"});
        case PieceKind::lifetime: return only_the_simulation_reads(key);
        case PieceKind::coverage: break;
    }
    return only_the_simulation_reads(key) ||
           lies_in(key, {"seed", "mission", "scrub", "faults.rate", "faults.rate_counts",
                         "faults.sizes"});
}

/// Lists, for each kind of piece, the settings that decide it.
class Dependencies {
public:
    Dependencies(const Experiment& experiment, InputFiles& files)
        : paths_(input_files(experiment)), files_(files) {
        add("", resolved_config(experiment));
        // With memory.access_time, a derived number and the same one given differ in a second pass.
        add_line("ecc.decode_cycles", experiment.memory.decode_cycles ? "given" : "auto");
        add_line("baseline", baseline_code(experiment.memory).name());
    }

    const std::string& of(PieceKind kind) const { return texts_[static_cast<std::size_t>(kind)]; }

private:
    void add(const std::string& key, const ConfigValue& value) {
        const auto* list = std::get_if<ConfigValue::List>(&value.content);
        if (const auto* table = std::get_if<ConfigValue::Table>(&value.content)) {
            const std::string prefix = key.empty() ? "" : key + ".";
            for (const auto& [name, member] : *table) add(prefix + name, member);
        } else if (list != nullptr && key == "workload") {
            for (const ConfigValue& master : *list) add(key, master);
        } else {
            add_line(key, to_text(value));
        }
    }

    void add_line(const std::string& key, const std::string& text) {
        const bool names_file = std::find(paths_.begin(), paths_.end(), text) != paths_.end();
        const std::string line = key + '=' + (names_file ? files_.identity(text) : text) + '\0';
        for (const PieceKind kind : piece_kinds) {
            if (!ignores(kind, key)) texts_[static_cast<std::size_t>(kind)] += line;
        }
    }

    std::vector<std::string> paths_;
    InputFiles& files_;
    std::array<std::string, piece_kinds.size()> texts_;
};

}  // namespace

Manifest::Keys piece_keys(const Experiment& experiment, const Fingerprint& program,
                          InputFiles& files) {
    const Dependencies dependencies(experiment, files);
    const std::string build = program.hex();
    Manifest::Keys keys;
    for (const PieceKind kind : piece_kinds) {
        keys[static_cast<std::size_t>(kind)] =
            Fingerprint::of(build + name_of(kind) + dependencies.of(kind));
    }
    return keys;
}

}  // namespace mbusim::sweep
