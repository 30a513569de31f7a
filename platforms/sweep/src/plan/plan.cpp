#include <mbusim/sweep/plan.hpp>

#include <fmt/ranges.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>

#include <mbusim/base/version.hpp>
#include <mbusim/config/keys.hpp>
#include <mbusim/faults/strike_source.hpp>
#include <mbusim/testbench/results.hpp>
#include <mbusim/text/line_reader.hpp>

#include "execute/pieces.hpp"
#include "provenance.hpp"

namespace mbusim::sweep {

/// The traces, logs, images and code files that a sweep reads, as they were when it began.
class InputFiles {
public:
    /// What stands for the file in a key: its name, which can decide its format, and a fingerprint
    /// of its contents, but not its folder. Throws InputError for a pipe.
    const std::string& identity(const std::string& path) {
        if (const auto known = files_.find(path); known != files_.end()) {
            return known->second.identity;
        }
        if (is_stream(path)) {
            throw InputError(path == "-" ? "standard input" : path,
                             "it can be read only once, and every point of a sweep reads it",
                             "save it to a file, and name that");
        }
        File file{stamp_of(path), std::filesystem::path(path).filename().string() + " " +
                                      Fingerprint::of_file(path).hex()};
        return files_.emplace(path, std::move(file)).first->second.identity;
    }

    void check_unchanged() const {
        for (const auto& [path, file] : files_) {
            if (stamp_of(path) == file.stamp) continue;
            throw std::runtime_error(quote(path) + " changed while the sweep was running");
        }
    }

private:
    /// Inode, size and time of the last write.
    using Stamp = std::array<std::int64_t, 4>;
    struct File {
        Stamp stamp;
        std::string identity;
    };

    static Stamp stamp_of(const std::string& path) {
        struct stat status {};
        if (::stat(path.c_str(), &status) != 0) return {};
        return {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_mtim.tv_sec,
                status.st_mtim.tv_nsec};
    }

    std::map<std::string, File> files_;
};

namespace {

/// For each piece of a point, a fingerprint of the program, the settings and the files that decide
/// it.
Manifest::Keys piece_keys(const Experiment& experiment, const Manifest& manifest, InputFiles& files,
                          Provenance& provenance) {
    using namespace config::results;
    constexpr std::array result_of_piece{run, baseline, lifetime, coverage};
    static_assert(result_of_piece.size() == piece_kinds.size());

    const std::vector<std::string> paths = input_files(experiment);
    std::array<std::string, piece_kinds.size()> texts;
    const auto add_line = [&](const std::string& key, const std::string& text, unsigned affected) {
        const bool names_file = std::find(paths.begin(), paths.end(), text) != paths.end();
        const std::string line = key + '=' + (names_file ? files.identity(text) : text) + '\0';
        for (std::size_t kind = 0; kind < texts.size(); ++kind) {
            if ((affected & result_of_piece[kind]) != 0) texts[kind] += line;
        }
    };
    const std::function<void(const std::string&, const ConfigValue&)> add =
        [&](const std::string& key, const ConfigValue& value) {
            const auto* list = std::get_if<ConfigValue::List>(&value.content);
            if (const auto* table = std::get_if<ConfigValue::Table>(&value.content)) {
                const std::string prefix = key.empty() ? "" : key + ".";
                for (const auto& [name, member] : *table) add(prefix + name, member);
            } else if (list != nullptr && config::is_repeated_table(key)) {
                for (const ConfigValue& item : *list) add(key, item);
            } else {
                add_line(key, to_text(value), config::results_affected_by(key));
            }
        };
    const ConfigValue resolved = resolved_config(experiment);
    add("", resolved);
    provenance.add_point(resolved);
    provenance.add_files(paths);
    // A derived number and the same one given draw different warnings.
    add_line("ecc.decode_cycles", experiment.memory.decode_cycles ? "given" : "auto", run);
    add_line("ecc.encode_cycles", experiment.memory.encode_cycles ? "given" : "auto", run);
    if (const std::string& matrix = experiment.sources.matrix_file; !matrix.empty())
        add_line("h_file", matrix, config::results_affected_by("ecc.code"));
    add_line("baseline", baseline_code(experiment.memory).name(), all);
    // A run's piece holds the warnings, in which two spellings of one value may differ. One about a
    // file follows from its contents, and would bring its folder in.
    for (const std::string& warning : experiment.warnings) {
        const auto is_named = [&](const auto& path) { return warning.find(path) != warning.npos; };
        if (std::none_of(paths.begin(), paths.end(), is_named)) add_line("warning", warning, run);
    }

    std::string& of_run = texts[static_cast<std::size_t>(PieceKind::run)];
    std::string& of_lifetime = texts[static_cast<std::size_t>(PieceKind::lifetime)];
    // A workload's timing decides its failures, and the clock bounds the period that "auto" finds.
    if (experiment.mission.load == MissionLoad::workload || experiment.auto_scrub_period)
        of_lifetime += of_run;
    if (experiment.auto_scrub_period) of_run = of_lifetime;
    // The sizes decide which strikes are the commonest, and the rates how several sources mix.
    const FaultConfig& faults = experiment.memory.faults;
    add_line("sizes", fmt::format("{}", faults.sizes), coverage);
    add_line("struck", has_strikes(faults) ? "yes" : "no", coverage);
    if (!faults.sources.empty() || !experiment.mission.phases.empty()) {
        add_line(
            "mix",
            fmt::format("{} {}", faults.rate_per_bit_second, static_cast<int>(faults.rate_counts)),
            coverage);
    }
    if (manifest.halves == Halves::lifetime) of_run += "not simulated";

    Manifest::Keys keys;
    for (std::size_t kind = 0; kind < keys.size(); ++kind) {
        keys[kind] =
            Fingerprint::of(manifest.program.hex() + name_of(piece_kinds[kind]) + texts[kind]);
    }
    return keys;
}

/// Finds a figure of a whole array that stands for arrays of different cells, which would make a
/// code's check cells free.
class SharedArrayCosts {
public:
    std::vector<std::string> warnings_of(const Experiment& experiment) {
        const auto& [area, read_energy, write_energy, leakage] = experiment.array;
        const MemoryConfig& memory = experiment.memory;
        std::vector<std::string> warnings;
        for (const auto& [key, figure] : {std::pair{"area", area},
                                          {"read_energy", read_energy},
                                          {"write_energy", write_energy},
                                          {"leakage", leakage}}) {
            if (!figure || figure->per_cell || figure->value == 0) continue;
            const WordFormat format(memory.code.resolve(), memory.word_bits);
            const Cells cells{memory.size_bytes, format.word_bits(),
                              format.codewords_per_word() * format.code().n()};
            if (first_use_.try_emplace({key, figure->value}, cells).first->second == cells)
                continue;
            warnings.push_back(concat(
                "array.", key,
                " is the same for arrays of different cells, so check cells cost nothing in it; "
                "give it for one cell, with /cell after its unit"));
        }
        return warnings;
    }

private:
    using Cells =
        std::tuple<std::uint64_t, unsigned, unsigned>;  ///< bytes; a word's bits and cells
    std::map<std::pair<std::string, double>, Cells> first_use_;
};

/// The error, saying which point met it.
InputError at_point(const InputError& error, const Space& space, std::size_t point) {
    if (space.axes().empty()) return error;
    return {error.place(), error.cause() + " (" + space.describe(point) + ")", error.cure()};
}

/// Tries each value of each axis, with the other axes at their first.
unsigned widest_word_bits(const Settings& settings, const Space& space) {
    const auto bits_of = [&](std::size_t point) {
        try {
            return settings.sweep_point(space.choices(point)).word_format().word_bits();
        } catch (const InputError& error) {
            throw at_point(error, space, point);
        }
    };
    unsigned widest = bits_of(0);
    std::size_t stride = 1;
    for (auto axis = space.axes().rbegin(); axis != space.axes().rend(); ++axis) {
        for (std::size_t value = 1; value < axis->values.size(); ++value) {
            widest = std::max(widest, bits_of(value * stride));
        }
        stride *= axis->values.size();
    }
    return widest;
}

/// The configuration's own files: the first point's, and those that a list of `extends` brings.
void add_configuration_files(const Settings& settings, const Space& space, Provenance& provenance) {
    std::vector<std::size_t> choices(space.axes().size());
    const auto add = [&] { provenance.add_files(settings.sweep_point(choices).files()); };
    add();
    for (std::size_t axis = 0; axis < choices.size(); ++axis) {
        const Axis& swept = space.axes()[axis];
        while (swept.key == "extends" && ++choices[axis] < swept.values.size()) add();
        choices[axis] = 0;
    }
}

}  // namespace

/// The experiments of a sweep. Unless they are swept, all have one word width and one access
/// size, so that like is compared with like.
class Points {
public:
    /// `space` must outlive it.
    Points(const Settings& settings, const Space& space)
        : space_(space),
          widest_word_bits_(widest_word_bits(settings, space)),
          settings_(settings) {}

    /// What `use` makes of a point's experiment. Throws InputError, with the file and line at
    /// fault.
    template <class Use>
    auto with_experiment(std::size_t point, Use use) const {
        Settings settings = settings_.sweep_point(space_.choices(point));
        if (!space_.sweeps("memory.word_bits")) {
            settings = settings.with_default(concat("memory.word_bits=", widest_word_bits_));
        }
        Experiment experiment = settings.experiment();
        return settings.located([&] {
            share_access_size(experiment);
            return use(experiment);
        });
    }

private:
    void share_access_size(Experiment& experiment) const {
        if (space_.sweeps("workload.access_bytes")) return;
        const MemoryConfig& memory = experiment.memory;
        const WordFormat format(memory.code.resolve(), memory.word_bits);
        if (format.word_bits() == widest_word_bits_) return;
        for (auto& [workload, issue] : experiment.masters) {
            workload.access_bytes =
                access_bytes_of(workload, {memory.size_bytes, widest_word_bits_ / 8});
        }
        check_masters(experiment);
    }

    const Space& space_;
    unsigned widest_word_bits_;
    Settings settings_;
};

Plan::Plan(const Settings& settings, std::string title, const OnProgress& on_progress,
           Halves halves)
    // The program's bytes rather than its version: a user's own decoder changes between builds.
    : manifest_{version(), Fingerprint::of_file("/proc/self/exe"), std::move(title),
                "",        Space::of(settings.sweep_axes()),       {},
                halves},
      points_(std::make_unique<Points>(settings, manifest_.space)),
      files_(std::make_unique<InputFiles>()) {
    const Space& space = manifest_.space;
    SharedArrayCosts array_costs;
    Provenance provenance(settings.sweep_axes());
    add_configuration_files(settings, space, provenance);
    manifest_.points.reserve(space.size());
    for (std::size_t point = 0; point < space.size(); ++point) {
        try {
            points_->with_experiment(point, [&](const Experiment& experiment) {
                manifest_.points.push_back(piece_keys(experiment, manifest_, *files_, provenance));
                if (halves != Halves::lifetime) check_run(experiment);
                testbench::add_once(warnings_, experiment.warnings);
                testbench::add_once(warnings_, array_costs.warnings_of(experiment));
                if (point == 0) manifest_.config = json_text(resolved_config(experiment));
            });
        } catch (const InputError& error) {
            throw at_point(error, space, point);
        }
        if (on_progress) on_progress(point + 1, space.size());
    }
    manifest_.provenance = json_text(provenance.json());
}

Plan::~Plan() = default;

std::string Plan::compute(std::size_t point, PieceKind kind) const {
    return compute(point, kind, [&] { return compute(point, PieceKind::lifetime, nullptr); });
}

std::string Plan::compute(std::size_t point, PieceKind kind,
                          const std::function<std::string()>& lifetime) const {
    return points_->with_experiment(point, [&](const Experiment& experiment) {
        return compute_piece(kind, manifest_.halves, experiment, lifetime);
    });
}

void Plan::check_inputs_unchanged() const {
    files_->check_unchanged();
}

}  // namespace mbusim::sweep
