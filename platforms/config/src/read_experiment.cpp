#include <mbusim/config/code_file.hpp>

#include "builder.hpp"
#include "formats.hpp"
#include "keys.hpp"

namespace mbusim::config {
namespace {

template <class Target>
void read_keys(Target& target, const std::vector<Key<Target>>& keys, const std::string& prefix,
               const GivenValues& values) {
    for (const Key<Target>& key : keys) {
        const Given* given = values.find(prefix + key.name);
        if (given == nullptr) continue;
        try {
            key.read(target, *given);
        } catch (const InputError& error) {
            throw error.within(prefix + key.name);
        }
    }
}

/// Of two keys that contradict each other, the later layer wins; one layer must not hold both.
bool prevails(const GivenValues& given, const std::string& key, const std::string& rival,
              const std::string& cure) {
    if (given.layer_of(key) == given.layer_of(rival)) {
        throw InputError(key,
                         "it contradicts " + rival.substr(rival.rfind('.') + 1) + " at " +
                             given.find(rival)->place,
                         cure);
    }
    return given.layer_of(key) > given.layer_of(rival);
}

void settle_read_time(MemoryConfig& memory, const GivenValues& given) {
    if (!memory.access_time_seconds) return;
    // The default, spelled out, is no contradiction.
    if (memory.read_cycles == 1 &&
        given.layer_of("memory.read_cycles") == given.layer_of("memory.access_time")) {
        return;
    }
    if (prevails(given, "memory.access_time", "memory.read_cycles", "keep one of them")) {
        memory.read_cycles = 1;
    } else {
        memory.access_time_seconds.reset();
    }
}

/// Giving patterns or sizes chooses a shape that uses them.
void settle_shape(FaultConfig& faults, const std::string& prefix, const GivenValues& given) {
    const int shape = given.layer_of(prefix + "shape");
    const int sizes = given.layer_of(prefix + "sizes");
    const int patterns = faults.patterns.empty() ? -1 : given.layer_of(prefix + "patterns");
    if (faults.shape == ShapeKind::patterns) {
        if (sizes > std::max(shape, patterns)) faults.shape = ShapeKind::cluster;
        if (faults.shape == ShapeKind::patterns && faults.patterns.empty()) {
            throw InputError(prefix + "shape", "there are no patterns",
                             R"(add some, as patterns = [{ cells = ["##", "#."], weight = 3 }])");
        }
    } else if (patterns >= 0) {
        const std::string rival = prefix + (shape >= sizes ? "shape" : "sizes");
        if (prevails(given, prefix + "patterns", rival,
                     "set shape = \"patterns\", or remove the patterns")) {
            faults.shape = ShapeKind::patterns;
        }
    }
}

/// Naming a file makes the workload a trace.
void settle_kind(WorkloadConfig& workload, const std::string& prefix, const GivenValues& given) {
    if (workload.file.empty() && !workload.format.empty() && workload.kind != "trace" &&
        given.layer_of(prefix + "format") >
            std::max(given.layer_of(prefix + "kind"), given.layer_of(prefix + "file"))) {
        throw InputError(prefix + "format", "there is no trace to read in it",
                         "name one as workload.file, or \"-\" for standard input");
    }
    if (workload.file.empty() || workload.kind == "trace") return;
    if (prevails(given, prefix + "file", prefix + "kind",
                 "set kind = \"trace\", or remove the file")) {
        workload.kind = "trace";
    } else {
        workload.file.clear();
    }
}

MissionPhase read_phase(std::size_t number, const FaultConfig& faults, const GivenValues& given) {
    const std::string prefix = concat("mission.phase.", number, ".");
    MissionPhase phase{concat("phase ", number), 0, faults};
    read_keys(phase, phase_keys(), prefix, given);
    if (given.find(prefix + "share") == nullptr) {
        throw InputError(prefix + "share", "it is missing",
                         "give each phase its share of the mission, as share = 0.05");
    }
    settle_shape(phase.faults, prefix, given);
    return phase;
}

void look_up_code(Experiment& experiment, const GivenValues& values, CodeShelf& codes) {
    const Given* given = values.find("ecc.code");
    try {
        const CodeShelf::Entry& entry =
            codes.find(experiment.memory.code.name(), given != nullptr ? given->folder : "");
        experiment.memory.code = entry.code;
        experiment.sources.code_file = entry.file;
    } catch (const InputError& error) {
        throw error.within("ecc.code");
    }
}

}  // namespace

const CodeShelf::Entry& CodeShelf::find(const std::string& name_or_path,
                                        const std::filesystem::path& folder) {
    Entry& entry = entries_[{name_or_path, folder.string()}];
    if (entry.code) return entry;
    entry.code = load_code(path_from({}, name_or_path), catalogue_, folder);
    if (!catalogue_.contains(name_or_path)) entry.file = path_from(folder, name_or_path);
    return entry;
}

Experiment read_experiment(const GivenValues& given, CodeShelf& codes) {
    Experiment experiment;
    read_keys(experiment, experiment_keys(), "", given);
    look_up_code(experiment, given, codes);
    if (experiment.memory.scrub_period_seconds == 0.0) {
        throw InputError("scrub.period", "a pass takes some time",
                         "write \"off\" for no scrubbing");
    }
    settle_read_time(experiment.memory, given);
    settle_shape(experiment.memory.faults, "faults.", given);
    for (std::size_t number = 0; number < given.phases(); ++number) {
        experiment.mission.phases.push_back(read_phase(number, experiment.memory.faults, given));
    }
    experiment.masters.resize(given.masters());
    for (std::size_t number = 0; number < given.masters(); ++number) {
        const std::string prefix = concat("workload.", number, ".");
        read_keys(experiment.masters[number], master_keys(), prefix, given);
        settle_kind(experiment.masters[number].workload, prefix, given);
    }
    return experiment;
}

}  // namespace mbusim::config
