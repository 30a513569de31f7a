// From raw settings to checked structs. An InputError has a numbered key as its place, or a line of
// a file that a key names, until Settings adds where that key was set.

#include <mbusim/config/settings.hpp>

#include <algorithm>
#include <cmath>
#include <map>

#include <mbusim/config/code_file.hpp>
#include <mbusim/config/image.hpp>
#include <mbusim/config/keys.hpp>
#include <mbusim/config/upset_files.hpp>
#include <mbusim/faults/settings.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/text/line_reader.hpp>

#include "code_file/entry.hpp"
#include "radiation/strikes.hpp"
#include "unresolve.hpp"

namespace mbusim {
namespace config {

/// What names can stand for. It builds each code once, however many points of a sweep name it.
class Registry {
public:
    Registry(Catalogue catalogue, Policies policies)
        : catalogue_(std::move(catalogue)), policies_(std::move(policies)) {
        policies_.emplace("standard", nullptr);
    }

    void look_up_policy(Experiment& experiment) const {
        const std::string wanted = experiment.policy_name;
        std::vector<std::string> names;
        for (const auto& [name, policy] : policies_) {
            names.push_back(name);
            if (policies_.count(wanted) != 0 ? name != wanted : !same_word(name, wanted)) continue;
            experiment.policy_name = name;
            experiment.memory.policy = policy;
            return;
        }
        throw InputError(
            "controller.policy", "unknown policy " + quote(wanted),
            suggest(wanted, names,
                    names.size() > 1
                        ? ""
                        : "use \"standard\", or run the program that passes yours to mbusim::cli"));
    }

    void look_up_code(Experiment& experiment, const RawSettings& raw) {
        const RawSetting* setting = raw.find("ecc.code");
        const std::filesystem::path folder = setting != nullptr ? setting->folder : "";
        const std::string name = experiment.memory.code.name();
        auto& [code, matrix_file] = codes_[{name, folder.string()}];
        const bool is_file = !catalogue_.contains(name);
        if (!code && is_file) {
            const CodeFile file = at_place("ecc.code", [&] {
                return code_file::load(path_from({}, name), catalogue_, folder);
            });
            code = file.code;
            matrix_file = file.matrix_file;
        } else if (!code) {
            code = catalogue_.find(name);
        }
        experiment.memory.code = code;
        if (!is_file) return;
        experiment.sources.code_file = path_from(folder, name);
        experiment.sources.matrix_file = matrix_file;
        const std::vector<unsigned>& rows = code->grid().row_lengths();
        if (rows.size() == 1 || raw.find("memory.layout") != nullptr) return;
        experiment.warnings.push_back(concat(
            code->name(), " is laid out as a tile of ", rows.size(), " rows by ", rows.front(),
            " cells, since its file sets columns; if that grid only serves to draw patterns, write "
            "draw_columns instead, "
            "or else confirm it with memory.layout = \"tile\""));
    }

    StrikeSettings strikes;

private:
    Catalogue catalogue_;
    Policies policies_;
    /// By name and folder, each with its `h_file`.
    std::map<std::pair<std::string, std::string>, std::pair<CodePtr, std::string>> codes_;
};

namespace {

/// The array's time for an access stands instead of its cycles.
void settle_array_time(std::optional<double>& seconds, const std::string& time_key,
                       unsigned& cycles, const std::string& cycles_key, double clock_hz,
                       const RawSettings& raw) {
    if (!seconds) return;
    // The default, spelled out, is no contradiction.
    if (cycles == 1 && raw.layer_of(cycles_key) == raw.layer_of(time_key)) return;
    const bool are_derived =
        raw.are_resolved_together(time_key, cycles_key) &&
        cycles == std::ceil(std::round(*seconds * 1e12) / std::round(1e12 / clock_hz));
    if (are_derived || raw.prevails(time_key, cycles_key, "keep one of them")) {
        cycles = 1;
    } else {
        seconds.reset();
    }
}

/// They are no errors, since a sweep may vary the key that gives them their meaning.
void warn_of_unused_keys(Experiment& experiment) {
    const MemoryConfig& memory = experiment.memory;
    for (const auto& [key, cycles] :
         {std::pair{"check_cycles", memory.check_cycles}, {"retry_cycles", memory.retry_cycles}}) {
        if (cycles == 0 || memory.correction == Correction::on_error) continue;
        experiment.warnings.push_back(concat(
            "controller.", key, " has no effect unless controller.correction is \"on-error\""));
    }
    if (memory.banks == 1 && memory.bank_stride_bytes &&
        *memory.bank_stride_bytes !=
            WordFormat(memory.code.resolve(), memory.word_bits).word_bytes()) {
        experiment.warnings.emplace_back(
            "memory.bank_stride has no effect unless memory.banks is 2 or more");
    }
}

/// Naming a file makes the workload a trace.
void settle_kind(WorkloadConfig& workload, const std::string& prefix, const RawSettings& raw) {
    if (workload.file.empty() && !workload.format.empty() && workload.kind != "trace" &&
        raw.layer_of(prefix + "format") >
            std::max(raw.layer_of(prefix + "kind"), raw.layer_of(prefix + "file"))) {
        throw InputError(prefix + "format", "there is no trace to read in it",
                         "name one as workload.file, or \"-\" for standard input");
    }
    if (workload.file.empty() || workload.kind == "trace") return;
    if (raw.prevails(prefix + "file", prefix + "kind",
                     "set kind = \"trace\", or remove the file")) {
        workload.kind = "trace";
    } else {
        workload.file.clear();
    }
}

Experiment read_experiment(const RawSettings& raw, Registry& registry) {
    Experiment experiment;
    read_keys(experiment, raw);
    registry.look_up_code(experiment, raw);
    registry.look_up_policy(experiment);
    if (experiment.memory.scrub_period_seconds == 0.0) {
        throw InputError("scrub.period", "a pass takes some time",
                         "write \"off\" for no scrubbing");
    }
    if (experiment.auto_scrub_period && !experiment.mission.budget &&
        !experiment.mission.silent_budget) {
        throw InputError("scrub.period",
                         "\"auto\" finds the longest period that meets a budget, and there is none",
                         "set mission.budget or mission.silent_budget, or give a period");
    }
    MemoryConfig& memory = experiment.memory;
    settle_array_time(memory.access_time_seconds, "memory.access_time", memory.read_cycles,
                      "memory.read_cycles", memory.clock_hz, raw);
    settle_array_time(memory.write_time_seconds, "memory.write_time", memory.write_cycles,
                      "memory.write_cycles", memory.clock_hz, raw);
    warn_of_unused_keys(experiment);
    registry.strikes.complete(experiment, raw);
    experiment.masters.resize(raw.masters());
    for (std::size_t number = 0; number < raw.masters(); ++number) {
        const std::string prefix = concat("workload.", number, ".");
        read_keys(experiment.masters[number], prefix, raw, experiment.warnings);
        settle_kind(experiment.masters[number].workload, prefix, raw);
    }
    return experiment;
}

/// For unresolve(). The warnings count, so that taking a value back adds none.
std::optional<std::string> resolved_text(const ConfigFile& file, Registry& registry) {
    try {
        RawSettings alone;
        alone.add_files({file});
        const Experiment experiment = read_experiment(alone, registry);
        std::string text = to_text(resolved_config(experiment));
        for (const std::string& warning : experiment.warnings) text += warning;
        return text;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

/// Whether a key names a file. One that cannot be read is that key's fault.
bool names_file(const char* key, const std::string& path) {
    if (!path.empty()) at_place(key, [&] { check_readable(path); });
    return !path.empty();
}

/// Loads the image and the chosen upsets.
void read_named_files(Experiment& experiment, const MemoryPlan& plan) {
    MemoryConfig& memory = experiment.memory;
    const Experiment::Sources& sources = experiment.sources;
    const std::vector<std::string> files = input_files(experiment);
    if (std::count(files.begin(), files.end(), "-") > 1) {
        throw InputError("workload.file", "standard input is named more than once",
                         "give all but one of them a file");
    }
    if (names_file("memory.image", sources.image)) {
        at_place("memory.image", [&] { load_image(experiment); });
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

}  // namespace
}  // namespace config

struct Settings::State {
    config::RawSettings raw;
    std::shared_ptr<config::Registry> registry;

    /// What `finish` makes of the experiment as it was read.
    template <class Finish>
    auto build(Finish finish) const {
        try {
            return finish(config::read_experiment(raw, *registry));
        } catch (const InputError& error) {
            throw raw.locate(error);
        }
    }
};

Settings::Settings(State state) : state_(std::make_shared<const State>(std::move(state))) {}

Settings::Settings(const std::optional<std::string>& path,
                   const std::vector<std::string>& overrides, const Catalogue& catalogue)
    : Settings(path, overrides, catalogue, {}) {}

Settings::Settings(const std::optional<std::string>& path,
                   const std::vector<std::string>& overrides, const Catalogue& catalogue,
                   const Policies& policies) {
    State state{{}, std::make_shared<config::Registry>(catalogue, policies)};
    state.raw.on_resolved_file = [registry = state.registry](config::ConfigFile& file) {
        config::unresolve(file.document, [&](const config::Node& document) {
            return config::resolved_text({document, file.source}, *registry);
        });
    };
    if (path) state.raw.add_file(*path);
    state.raw.add_overrides(overrides);
    state_ = std::make_shared<const State>(std::move(state));
}

Settings Settings::with(const std::string& assignment) const {
    State state = *state_;
    state.raw.add_overrides({assignment});
    return Settings(std::move(state));
}

Settings Settings::with_default(const std::string& assignment) const {
    State state = *state_;
    state.raw.add_default(assignment);
    return Settings(std::move(state));
}

Settings Settings::sweep_point(const std::vector<std::size_t>& choices) const {
    State state = *state_;
    state.raw.add_sweep_point(choices);
    return Settings(std::move(state));
}

Experiment Settings::experiment() const {
    return state_->build([this](Experiment experiment) {
        const MemoryPlan plan(experiment.memory);
        config::read_named_files(experiment, plan);
        check_masters(experiment);
        check_mission(experiment.mission);
        // A width that a sweep or a platform has filled in is no more the user's choice than auto.
        if (!experiment.memory.word_bits || state_->raw.layer_of("memory.word_bits") <= 0) {
            if (auto spare = spare_bits_warning(plan.format)) experiment.warnings.push_back(*spare);
        }
        return experiment;
    });
}

MemoryConfig Settings::memory() const {
    return memory(nullptr);
}

MemoryConfig Settings::memory(std::vector<std::string>* warnings) const {
    return state_->build([warnings](Experiment experiment) {
        if (experiment.auto_scrub_period) {
            throw InputError("scrub.period",
                             "only mbusim's own commands can find an \"auto\" period",
                             "give the one that \"mbusim lifetime\" prints");
        }
        config::read_named_files(experiment, MemoryPlan(experiment.memory));
        if (const auto estimated = estimated_cycles_warning(experiment.memory))
            experiment.warnings.push_back(*estimated);
        if (warnings != nullptr) *warnings = std::move(experiment.warnings);
        return std::move(experiment.memory);
    });
}

WordFormat Settings::word_format() const {
    return state_->build([](const Experiment& experiment) {
        return WordFormat(experiment.memory.code.resolve(), experiment.memory.word_bits);
    });
}

std::vector<std::string> Settings::files() const {
    std::vector<std::string> paths = state_->build(input_files);
    paths.insert(paths.end(), state_->raw.files().begin(), state_->raw.files().end());
    return paths;
}

bool Settings::gives(const std::string& key) const {
    return state_->raw.find_in_any_table(key) != nullptr;
}

InputError Settings::locate(const InputError& error) const {
    return state_->raw.locate(error);
}

std::vector<SweepAxis> Settings::sweep_axes() const {
    std::vector<SweepAxis> axes;
    for (const auto& axis : state_->raw.axes()) {
        axes.push_back({axis->key, {}, axis->files_differ_in_conditions()});
        for (const config::Node& node : axis->values) axes.back().values.push_back(node.value());
    }
    return axes;
}

MemoryConfig load_memory_config(const std::string& path, const std::vector<std::string>& overrides,
                                const Catalogue& catalogue) {
    return Settings(path, overrides, catalogue).memory();
}

}  // namespace mbusim
