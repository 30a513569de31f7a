#include "strikes.hpp"

#include <algorithm>
#include <cmath>

#include <mbusim/config/keys.hpp>
#include <mbusim/faults/strike_source.hpp>

#include "formats.hpp"

namespace mbusim::config {
namespace {

/// The keys of one table that has a rate and shapes.
struct Table {
    int layer_of(const char* name) const { return raw.layer_of(prefix + name); }
    /// The same, but -1 if a later layer names a file of shapes.
    int own_layer_of(const char* name) const {
        return layer_of(name) >= layer_of("shapes") ? layer_of(name) : -1;
    }
    bool gives(const char* name) const { return own_layer_of(name) >= 0; }
    int layer_of_physics() const {
        return std::max({layer_of("spectrum"), layer_of("flux"), layer_of("cross_section")});
    }
    bool gives_shapes() const { return gives("sizes") || gives("steps") || gives("patterns"); }
    /// A resolved configuration keeps the patterns that another shape has overridden.
    bool has_idle_patterns(const FaultConfig& faults) const {
        return faults.shape != ShapeKind::patterns && !faults.patterns.empty() &&
               raw.are_resolved_together(prefix + "patterns", prefix + "shape");
    }

    const RawSettings& raw;
    std::string prefix;
};

/// Giving patterns, sizes or steps chooses a shape that uses them.
void settle_shape(FaultConfig& faults, const Table& table) {
    const int shape = table.own_layer_of("shape");
    const int sizes = table.own_layer_of("sizes");
    const int steps = faults.steps.empty() ? -1 : table.own_layer_of("steps");
    const int patterns = faults.patterns.empty() ? -1 : table.own_layer_of("patterns");
    if (steps > std::max(shape, patterns)) faults.shape = ShapeKind::cluster;
    if (faults.shape == ShapeKind::patterns) {
        if (sizes > std::max(shape, patterns)) faults.shape = ShapeKind::cluster;
        if (faults.shape == ShapeKind::patterns && faults.patterns.empty()) {
            throw InputError(table.prefix + "shape", "there are no patterns",
                             R"(add some, as patterns = [{ cells = ["##", "#."], weight = 3 }])");
        }
    } else if (patterns >= 0 && !table.has_idle_patterns(faults)) {
        const int latest = std::max({shape, sizes, steps});
        const char* rival = latest == shape ? "shape" : latest == sizes ? "sizes" : "steps";
        if (latest < 0 || table.raw.prevails(table.prefix + "patterns", table.prefix + rival,
                                             "set shape = \"patterns\", or remove the patterns")) {
            faults.shape = ShapeKind::patterns;
        }
    }
}

/// Of a rate, a spectrum and a flux, the latest stands. Tells whether the rate is to be worked out.
bool settle_rate(RateOrigin& origin, const Table& table) {
    const auto& [raw, prefix] = table;
    if (!origin.spectrum_file.empty() && origin.flux) {
        if (raw.prevails(prefix + "flux", prefix + "spectrum", "keep one of them")) {
            origin.spectrum_file.clear();
        } else {
            origin.flux.reset();
        }
    }
    const bool has_flux = origin.flux || !origin.spectrum_file.empty();
    const bool has_cross_section = origin.cross_section || !origin.cross_section_file.empty();
    if (table.layer_of("rate") > table.layer_of_physics() ||
        (table.layer_of("rate") >= 0 && !has_flux && !has_cross_section)) {
        origin = {origin.particle};
        return false;
    }
    if (!has_flux && !has_cross_section) {
        throw InputError(prefix + "rate", "the source has no rate",
                         "give it one, or a cross_section with a spectrum or a flux");
    }
    if (!has_cross_section) {
        throw InputError(prefix + (origin.flux ? "flux" : "spectrum"),
                         "there is no cross_section for it", "add one, or give only a rate");
    }
    if (!has_flux) {
        throw InputError(prefix + "cross_section", "there is no spectrum or flux for it",
                         "add one, or give only a rate");
    }
    return true;
}

}  // namespace

class StrikeSettings::Reading {
public:
    Reading(StrikeSettings& known, Experiment& experiment, const RawSettings& raw)
        : known_(known), experiment_(experiment), raw_(raw) {}

    void read_all() {
        FaultConfig& faults = experiment_.memory.faults;
        settle_shapes(faults, {raw_, "faults."});
        faults.sources = read_sources("faults.source", faults);
        for (std::size_t number = 0; number < raw_.table_count("mission.phase").value_or(0);
             ++number) {
            experiment_.mission.phases.push_back(read_phase(number, faults));
        }
        warn_of_overrides(faults);
    }

private:
    void warn(const std::string& warning) {
        std::vector<std::string>& warnings = experiment_.warnings;
        if (std::count(warnings.begin(), warnings.end(), warning) == 0) warnings.push_back(warning);
    }

    const ShapeFile& shape_file(const std::string& path) {
        if (const auto known = known_.shape_files_.find(path); known != known_.shape_files_.end())
            return known->second;
        RawSettings raw;
        raw.add_file(path);
        const Table table{raw, "faults."};
        if (table.gives("shapes") || !table.gives_shapes()) {
            throw InputError(
                path, "its [faults] has no shapes of its own",
                "name a file that gives sizes or patterns, as \"mbusim events --out\" writes");
        }
        Experiment experiment;
        try {
            read_keys(experiment, raw);
            settle_shape(experiment.memory.faults, table);
            sources_of(experiment.memory.faults);
        } catch (const InputError& error) {
            throw raw.locate(error);
        }
        return known_.shape_files_[path] = {experiment.memory.faults, raw.files()};
    }

    void settle_shapes(FaultConfig& faults, const Table& table) {
        if (table.gives("shapes") && !faults.shapes_file.empty()) {
            const ShapeFile& file =
                *at_place(table.prefix + "shapes", [&] { return &shape_file(faults.shapes_file); });
            std::vector<std::string>& files = experiment_.sources.radiation_files;
            files.insert(files.end(), file.files.begin(), file.files.end());
            if (!table.gives("shape")) faults.shape = file.faults.shape;
            if (!table.gives("sizes")) faults.sizes = file.faults.sizes;
            if (!table.gives("steps")) faults.steps = file.faults.steps;
            if (!table.gives("patterns")) faults.patterns = file.faults.patterns;
            if (!table.gives("observed")) faults.observed = file.faults.observed;
        }
        settle_shape(faults, table);

        if (table.has_idle_patterns(faults))
            warn(table.prefix + "patterns has no effect unless the shape is \"patterns\"");
        const bool listed = faults.shape == ShapeKind::patterns;
        if (faults.shape == ShapeKind::burst && !faults.steps.empty() && table.gives("steps") &&
            table.own_layer_of("steps") == table.own_layer_of("shape")) {
            warn(table.prefix + "steps has no effect unless the shape is \"cluster\"");
        }
        for (const char* key : {listed ? "patterns" : "sizes", "shape", "steps"}) {
            if (!faults.observed || table.own_layer_of(key) <= table.own_layer_of("observed"))
                continue;
            return warn(concat(table.prefix, key,
                               " replaces the shapes that observed = ", *faults.observed,
                               " was given for, so those events may prove nothing; give observed "
                               "again beside it, or \"off\""));
        }
    }

    MissionPhase read_phase(std::size_t number, const FaultConfig& faults) {
        const std::string prefix = concat("mission.phase.", number, ".");
        MissionPhase phase{concat("phase ", number), 0, faults};
        read_keys(phase, prefix, raw_, experiment_.warnings);
        if (raw_.find(prefix + "share") == nullptr) {
            throw InputError(prefix + "share", "it is missing",
                             "give each phase its share of the mission, as share = 0.05");
        }
        settle_shapes(phase.faults, {raw_, prefix});
        if (raw_.table_count(prefix + "source")) {
            phase.faults.sources = read_sources(prefix + "source", phase.faults);
        } else if (raw_.find(prefix + "rate") != nullptr && phase.faults.rate_per_bit_second == 0 &&
                   !faults.sources.empty()) {
            warn(concat(quote(phase.name),
                        " keeps the sources of [faults], whatever its rate; for a phase with none, "
                        "give it source = []"));
        }
        return phase;
    }

    std::vector<FaultSource> read_sources(const std::string& list, FaultConfig defaults) {
        stop_strikes(defaults);
        std::vector<FaultSource> sources;
        for (std::size_t number = 0; number < raw_.table_count(list).value_or(0); ++number) {
            const Table table{raw_, concat(list, '.', number, '.')};
            SourceSettings source{concat("source ", number), defaults};
            read_keys(source, table.prefix, raw_, experiment_.warnings);
            const auto is_namesake = [&](const FaultSource& other) {
                return other.name == source.name;
            };
            if (source.name == own_source_name ||
                std::any_of(sources.begin(), sources.end(), is_namesake)) {
                throw InputError(table.prefix + "name",
                                 "another source is named " + quote(source.name),
                                 "give each a name of its own, since results go by them");
            }
            settle_shapes(source.faults, table);
            if (source.faults.shape != ShapeKind::patterns) source.faults.patterns.clear();
            // Even if a later rate stands in for the cross-section.
            if (table.layer_of("cross_section") >= 0 && table.layer_of("rate_counts") < 0)
                source.faults.rate_counts = RateCounts::upsets;
            auto origin = settle_rate(source.origin, table)
                              ? work_out_rate(source, table)
                              : std::make_shared<const RateOrigin>(source.origin);
            sources.push_back({source.name, source.faults, std::move(origin)});
        }
        return sources;
    }

    std::shared_ptr<const RateOrigin> work_out_rate(SourceSettings& source, const Table& table) {
        const RateOrigin& inputs = source.origin;
        const std::string key = fmt::format(
            "{}\n{}\n{}\n{}\n{}", inputs.particle ? static_cast<int>(*inputs.particle) : -1,
            inputs.spectrum_file, inputs.flux.value_or(-1), inputs.depth_um.value_or(-1),
            to_text(
                formats::cross_section().show({inputs.cross_section_file, inputs.cross_section})));
        std::shared_ptr<const RateOrigin>& origin = known_.rates_[key];
        try {
            if (!origin) origin = std::make_shared<const RateOrigin>(with_rate_found(inputs));
        } catch (const InputError& error) {
            throw InputError(table.prefix + error.place(), error.cause(), error.cure());
        }
        for (const std::string& warning : origin->warnings)
            warn(concat("source ", quote(source.name), ": ", warning));
        std::vector<std::string>& files = experiment_.sources.radiation_files;
        files.insert(files.end(), {origin->spectrum_file, origin->cross_section_file});

        // A resolved configuration has the rate beside what it came from.
        const double given =
            std::exchange(source.faults.rate_per_bit_second, origin->upsets_per_bit_second);
        if (std::abs(given - origin->upsets_per_bit_second) > 1e-9 * given &&
            table.layer_of("rate") >= 0 && table.layer_of("rate") == table.layer_of_physics()) {
            throw InputError(table.prefix + "rate",
                             "the source has a cross_section too, which gives another rate",
                             "keep one of them; remove the rate to have it worked out");
        }
        if (origin->counts_events && table.layer_of("rate_counts") < 0) {
            warn(concat(
                "source ", quote(source.name),
                ": the column \"events\" is taken to count flipped cells; if it counts strikes, "
                "give the source rate_counts = \"strikes\""));
        }
        return origin;
    }

    /// A file or an override that was written for one rate does not replace several sources.
    void warn_of_overrides(const FaultConfig& faults) {
        if (faults.sources.empty()) return;
        int latest = -1;
        bool has_own_weights = false;
        for (std::size_t number = 0; number < faults.sources.size(); ++number) {
            const Table table{raw_, concat("faults.source.", number, '.')};
            latest = std::max({latest, table.layer_of("rate"), table.layer_of("cross_section")});
            const int own = std::max(
                {table.layer_of("sizes"), table.layer_of("patterns"), table.layer_of("shapes")});
            has_own_weights |= own >= 0;
            latest = std::max(latest, own);
        }
        for (const char* key : {"sizes", "patterns", "shapes"}) {
            if (raw_.layer_of(concat("faults.", key)) <= latest || !has_own_weights) continue;
            warn(concat("faults.", key,
                        " leaves the sources that have weights of their own as they are; set "
                        "faults.source.",
                        key, " for all of them"));
        }
        if (raw_.layer_of("faults.rate") > latest) {
            warn(
                "faults.rate comes on top of the sources that were set before it; to replace them, "
                "set faults.source = []");
        }
    }

    StrikeSettings& known_;
    Experiment& experiment_;
    const RawSettings& raw_;
};

void StrikeSettings::complete(Experiment& experiment, const RawSettings& raw) {
    Reading(*this, experiment, raw).read_all();
}

}  // namespace mbusim::config
