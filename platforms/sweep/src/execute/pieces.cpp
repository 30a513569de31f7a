#include "pieces.hpp"

#include <utility>
#include <vector>

#include <mbusim/analysis/coverage/array_coverage.hpp>
#include <mbusim/analysis/lifetime.hpp>
#include <mbusim/config/keys.hpp>
#include <mbusim/faults/settings.hpp>
#include <mbusim/faults/strike_source.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/testbench/lifetime.hpp>
#include <mbusim/testbench/results.hpp>

#include "strike_pictures.hpp"

namespace mbusim::sweep {
namespace {

/// For each size. The report shows shares; `mbusim coverage` gives finer ones.
constexpr std::uint64_t coverage_samples = 1000;

/// Adds what is known of a point without simulating it.
Json with_design(Json piece, const Experiment& experiment, const RunCost& cost) {
    const MemoryConfig& memory = experiment.memory;
    const WordFormat format(memory.code.resolve(), memory.word_bits);
    const auto access_bytes = [&](const Experiment::Master& master) {
        return access_bytes_of(master.workload, {memory.size_bytes, format.word_bytes()});
    };
    Json shared_access_bytes = access_bytes(experiment.masters.front());
    for (const Experiment::Master& master : experiment.masters) {
        if (shared_access_bytes != access_bytes(master)) shared_access_bytes = nullptr;
    }

    piece["design"] = {{"size_bytes", memory.size_bytes},
                       {"word_bits", format.word_bits()},
                       {"access_bytes", shared_access_bytes},
                       {"interleave", memory.interleave},
                       {"acceleration", memory.faults.acceleration}};
    if (is_aimed(memory.faults)) piece["design"]["aimed"] = true;
    piece["input_warnings"] = experiment.warnings;
    piece["code"] = {{"name", format.code().name()},
                     {"n", format.code().n()},
                     {"k", format.code().k()},
                     {"upper_bound", format.code().description().model_only},
                     {"encoder", json_of(cost.circuits.encoder)},
                     {"decoder", json_of(cost.circuits.decoder)}};
    if (!format.code().caveats().empty()) piece["code"]["caveats"] = format.code().caveats();
    return piece;
}

Json run_piece(const Experiment& experiment) {
    const RunResult result = run_experiment(experiment);
    Json piece = with_design(json_of(result), experiment, result.cost);
    if (experiment.masters.size() == 1) piece.erase("masters");
    if (result.scrubber_starved) piece["design"]["scrubber_starved"] = true;
    return piece;
}

Json unsimulated_run_piece(const Experiment& experiment) {
    const MemoryPlan plan(experiment.memory);
    const RunCost cost = testbench::cost_at_rest(plan, experiment.array);
    return with_design({{"cost",
                         {{"cells", cost.cells},
                          {"codec_area_um2", cost.codec_area_um2},
                          {"source", cost.source()},
                          {"area_mm2", or_null(cost.area_mm2)}}},
                        {"upper_bound", plan.code().description().model_only},
                        {"warnings", experiment.warnings}},
                       experiment, cost);
}

/// So that the search for an "auto" period is made once.
Experiment with_period_of(const std::function<std::string()>& lifetime, Experiment experiment) {
    if (!std::exchange(experiment.auto_scrub_period, false)) return experiment;
    const Json estimate = Json::parse(lifetime());
    const Json& period = estimate.at("scrub_period_seconds");
    if (estimate.at("meets_budget") == false)
        testbench::add_once(experiment.warnings, estimate.at("warnings"));
    if (!period.is_null()) experiment.memory.scrub_period_seconds = period.get<double>();
    return experiment;
}

Json baseline_piece(Experiment experiment) {
    MemoryConfig& memory = experiment.memory;
    memory.word_bits = WordFormat(memory.code.resolve(), memory.word_bits).word_bits();
    const CodeChoice code = baseline_code(memory);
    config::reset_keys_not_affecting(config::results::baseline, experiment);
    memory.code = code;
    memory.encode_cycles = memory.decode_cycles = 0;
    memory.initial = InitialContents::zero;
    memory.upsets.clear();
    memory.image.clear();
    memory.image_segments.clear();
    memory.policy.reset();
    return {{"cycles", run_experiment(experiment).total.cycles}};
}

Json charged_run_piece(Experiment experiment) {
    experiment.memory.charge_refused_writes = true;
    return {{"cycles", run_experiment(experiment).total.cycles}};
}

Json lifetime_piece(Experiment experiment) {
    // Points whose configurations drew other warnings share this piece. Their runs have those.
    experiment.warnings.clear();
    Json piece = json_of(estimate_lifetime(experiment));
    if (experiment.mission.load == MissionLoad::workload) piece["load"] = "workload";
    const Mission& mission = experiment.mission;
    for (const auto& [part, budget] :
         {std::pair{"total", mission.budget}, {"silent", mission.silent_budget}}) {
        piece["budget_fit"][part] =
            budget ? Json(fit_of(*budget, mission.duration_seconds)) : Json();
    }
    return piece;
}

/// The strikes of a whole mission: each source of each phase, at its rate times the phase's share.
FaultConfig mean_faults(const Experiment& experiment) {
    constexpr double rounding = 1e-9;
    FaultConfig mean = experiment.memory.faults;
    if (experiment.mission.phases.empty()) return mean;
    stop_strikes(mean);
    const auto add = [&](const FaultConfig& whole, double share) {
        std::vector<FaultSource> sources = whole.sources;
        sources.push_back({own_source_name, whole});
        for (FaultSource& source : sources) {
            source.faults.sources.clear();
            source.faults.rate_per_bit_second *= share;
            if (has_strikes(source.faults)) mean.sources.push_back(std::move(source));
        }
    };
    double rest = 1;
    for (const MissionPhase& phase : experiment.mission.phases) {
        add(phase.faults, phase.share);
        rest -= phase.share;
    }
    if (rest > rounding) add(experiment.memory.faults, rest);
    return mean.sources.size() == 1 ? mean.sources.front().faults : mean;
}

Json coverage_piece(const Experiment& experiment) {
    const MemoryPlan plan(experiment.memory);
    const FaultConfig mean = mean_faults(experiment);
    FaultConfig faults = mean;
    // One source can show sizes that it lacks. For several, the sizes decide the mix.
    if (faults.sources.empty()) faults.sizes.assign(largest_listed_cluster, 1);
    const StrikeModel strikes(faults);
    Json piece{{"shape", to_string(faults.shape)}, {"samples", coverage_samples}};
    for (const unsigned cells : strike_sizes(strikes)) {
        if (!faults.sources.empty() && cells > largest_listed_cluster && piece.contains("sizes"))
            break;
        const Coverage row = array_coverage(plan.format, plan.geometry,
                                            strikes_of_size(strikes, cells), {coverage_samples});
        piece["sizes"].push_back(row.flips);
        piece["corrected"].push_back(row.counts.corrected);
        piece["uncorrectable"].push_back(row.counts.uncorrectable);
        piece["silent"].push_back(row.counts.silent);
    }
    piece["pictures"] =
        has_strikes(mean) ? strike_pictures(plan.format, plan.geometry, StrikeModel(mean)) : Json();
    return piece;
}

}  // namespace

CodeChoice baseline_code(const MemoryConfig& memory) {
    const CodePtr code = memory.code.resolve();
    // A byte a codeword, since reading before writing a byte is a cost of ECC.
    return code->n() == code->k() ? memory.code : "none-8-8";
}

bool needs_charged_run(const Json& run) {
    return run.value("failed_writes", 0.0) != 0;
}

std::string compute_piece(PieceKind kind, Halves halves, const Experiment& experiment,
                          const std::function<std::string()>& lifetime) {
    switch (kind) {
        case PieceKind::run:
            return json_text(halves == Halves::lifetime
                                 ? unsimulated_run_piece(experiment)
                                 : run_piece(with_period_of(lifetime, experiment)));
        case PieceKind::baseline: return json_text(baseline_piece(experiment));
        case PieceKind::charged_run:
            return json_text(charged_run_piece(with_period_of(lifetime, experiment)));
        case PieceKind::lifetime: return json_text(lifetime_piece(experiment));
        case PieceKind::coverage: break;
    }
    return json_text(coverage_piece(experiment));
}

}  // namespace mbusim::sweep
