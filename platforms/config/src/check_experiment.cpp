#include <algorithm>

#include <mbusim/config/upset_files.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/text/binary_file.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>

#include "builder.hpp"

namespace mbusim {
namespace {

/// A library's errors name keys of `table`; the user wrote them in `numbered_table`.
InputError moved(const InputError& error, const std::string& table,
                 const std::string& numbered_table) {
    if (!starts_with(error.place(), table + ".")) return error;
    return {numbered_table + error.place().substr(table.size()), error.cause(), error.cure()};
}

/// Whether a key names a file. One that cannot be read is that key's fault.
bool names_file(const char* key, const std::string& path) {
    try {
        if (!path.empty()) check_readable(path);
    } catch (const InputError& error) {
        throw error.within(key);
    }
    return !path.empty();
}

std::vector<std::uint8_t> read_image(const std::string& path, std::uint64_t memory_bytes) {
    if (auto image = read_binary_file(path, memory_bytes)) return std::move(*image);
    throw InputError("memory.image",
                     concat(quote(path), " does not fit the memory's ", memory_bytes, " bytes"),
                     "make memory.size larger");
}

}  // namespace

InputError of_master(const InputError& error, unsigned master) {
    return moved(error, "workload", concat("workload.", master));
}

void check_masters(const Experiment& experiment) {
    const MemoryConfig& memory = experiment.memory;
    const WordFormat format(memory.code.resolve(), memory.word_bits);
    for (unsigned number = 0; number < experiment.masters.size(); ++number) {
        try {
            validate(experiment.masters[number].workload,
                     {memory.size_bytes, format.word_bytes(), memory.seed, number});
        } catch (const InputError& error) {
            throw of_master(error, number);
        }
    }
}

void config::complete_memory(Experiment& experiment) {
    MemoryConfig& memory = experiment.memory;
    const Experiment::Sources& sources = experiment.sources;
    const MemoryPlan plan(memory);
    const std::vector<std::string> files = input_files(experiment);
    if (std::count(files.begin(), files.end(), "-") > 1) {
        throw InputError("workload.file", "standard input is named more than once",
                         "give all but one of them a file");
    }
    if (names_file("memory.image", sources.image)) {
        memory.image = read_image(sources.image, memory.size_bytes);
    }
    if (names_file("faults.script", sources.script)) {
        memory.upsets = read_upset_script(sources.script, plan, &experiment.warnings);
    }
    if (names_file("faults.beam_log", sources.beam_log)) {
        const std::vector<ChosenUpset> logged = read_beam_log(
            sources.beam_log, plan, {sources.beam_word_bits, sources.beam_round_seconds},
            &experiment.warnings);
        memory.upsets.insert(memory.upsets.end(), logged.begin(), logged.end());
    }
}

void config::check_mission(const Mission& mission) {
    if (mission.duration_seconds <= 0) {
        throw InputError("mission.duration", "a mission must take some time",
                         "give one such as \"5 years\"");
    }
    constexpr double rounding = 1e-9;
    double shares = 0;
    for (std::size_t number = 0; number < mission.phases.size(); ++number) {
        const std::string table = concat("mission.phase.", number);
        try {
            const StrikeModel checked(mission.phases[number].faults);
        } catch (const InputError& error) {
            throw moved(error, "faults", table);
        }
        shares += mission.phases[number].share;
        if (shares > 1 + rounding) {
            throw InputError(table + ".share", concat("the phases' shares add up to ", shares),
                             "make their sum 1 or less");
        }
    }
}

}  // namespace mbusim
