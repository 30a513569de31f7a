#include <fmt/ranges.h>

#include <algorithm>
#include <chrono>
#include <set>
#include <thread>

#include <mbusim/analysis/coverage/array_coverage.hpp>
#include <mbusim/analysis/coverage/merit.hpp>

#include "coverage.hpp"

namespace mbusim::commands {
namespace {

constexpr unsigned all_sizes = 0;

std::vector<unsigned> row_sizes(const CoverageRequest& request) {
    std::vector<unsigned> sizes = request.flips;
    if (request.with_mix) sizes.push_back(all_sizes);
    return sizes;
}

Coverage count_row(const CoverageRequest& request, const CoverageSubject& subject, unsigned flips,
                   const CoverageOptions& options) {
    if (!subject.array) return grid_coverage(*subject.code, request.model.value(), flips, options);
    const MemoryPlan& array = *subject.array;
    return array_coverage(
        array.format, array.geometry,
        flips == all_sizes ? array.strikes : strikes_of_size(array.strikes, flips), options);
}

double patterns_in_row(const CoverageRequest& request, const Code& code, unsigned flips) {
    if (request.options.samples) return static_cast<double>(*request.options.samples);
    return pattern_count(code, request.model.value(), flips).value();
}

double patterns_of_code(const CoverageRequest& request, const Code& code) {
    double patterns = 0;
    for (const unsigned flips : row_sizes(request))
        patterns += patterns_in_row(request, code, flips);
    return patterns;
}

/// What a pattern takes on one core, from a short trial of the same kind of work.
double seconds_for_pattern(const CoverageRequest& request, const CoverageSubject& subject) {
    constexpr double most_in_trial = 1e5;
    constexpr std::uint64_t samples_in_trial = 5000;
    CoverageOptions trial;
    unsigned flips = request.flips[request.flips.size() / 2];
    if (request.options.samples) {
        trial.samples = samples_in_trial;
    } else {
        while (patterns_in_row(request, *subject.code, flips) > most_in_trial) --flips;
    }
    // The first report comes when the preparations, which do not grow with the work, are done.
    std::chrono::steady_clock::time_point start;
    trial.progress = [&](double share) {
        if (share == 0) start = std::chrono::steady_clock::now();
    };
    const auto patterns =
        static_cast<double>(count_row(request, subject, flips, trial).counts.patterns);
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() /
           patterns;
}

/// Whether a figure of merit may rest on it.
bool is_known(const CircuitCost& cost) {
    return cost.basis != CostBasis::estimated;
}

CoverageRow with_merits(const Coverage& coverage, const CodeCoverage& of) {
    CoverageRow row{coverage};
    if (of.code().description().model_only || !is_known(of.cost.decoder)) return row;
    if (const auto cdc = correction_per_decoder_cost(coverage, of.cost.decoder)) row.cdc = {*cdc};
    if (!is_known(of.cost.encoder)) return row;
    if (const auto tcc = total_coverage_per_cost(coverage, of.cost)) row.tcc = {*tcc};
    return row;
}

void relate_to_best(std::vector<CodeCoverage>& codes, std::optional<Merit> CoverageRow::*merit) {
    for (std::size_t row = 0; row < codes.front().rows.size(); ++row) {
        double best = 0;
        for (const CodeCoverage& code : codes) {
            best = std::max(best, (code.rows[row].*merit).value_or(Merit{}).value);
        }
        for (CodeCoverage& code : codes) {
            std::optional<Merit>& figure = code.rows[row].*merit;
            if (figure && best > 0) figure->relative = figure->value / best;
        }
    }
}

std::vector<Rate> reliability_at_times(const CodeCoverage& of, const ReliabilityRequest& asked) {
    std::vector<Rate> intact;
    intact.reserve(of.rows.size());
    for (const CoverageRow& row : of.rows)
        intact.push_back(row.coverage.rate(&CoverageCounts::data_intact));
    std::vector<Rate> curve;
    curve.reserve(asked.times.size());
    for (const double time : asked.times) {
        curve.push_back(reliability(of.code().n(), intact, asked.lambda * time, asked.codewords));
    }
    return curve;
}

/// One note for all the codes that `applies` picks.
template <class Applies>
void note_codes(std::vector<std::string>& notes, const CoverageRequest& request, Applies applies,
                const char* note) {
    std::vector<std::string> names;
    for (const CoverageSubject& subject : request.subjects) {
        if (applies(*subject.code)) names.push_back(subject.code->name());
    }
    if (!names.empty()) notes.push_back(fmt::format("{}: {}", fmt::join(names, ", "), note));
}

/// Says so if the figures of merit compare costs that were not measured alike.
void note_mixed_costs(std::vector<std::string>& notes, const CoverageRequest& request) {
    bool published = false;
    std::set<std::string> flows;
    for (const CoverageSubject& subject : request.subjects) {
        const CircuitCost decoder = subject.code->cost(request.costs).decoder;
        published = published || decoder.basis == CostBasis::published;
        if (decoder.basis == CostBasis::synthesised) flows.insert(decoder.source);
    }
    if (published && !flows.empty()) {
        notes.emplace_back(
            "TCC and CDC here mix a paper's costs with synthesised ones; --costs synthesised takes "
            "all from one flow");
    }
    if (flows.size() > 1) {
        notes.emplace_back(
            "TCC and CDC here mix different cell libraries; run mbusim cost --write with the "
            "default one, or with --fit");
    }
}

std::vector<std::string> coverage_notes(const CoverageRequest& request) {
    const bool on_grid = !request.in_array() && request.model == PatternModel::cluster;
    const auto has_only_bursts = [&](const Code& code) {
        return on_grid && code.grid().row_lengths().size() == 1;
    };
    const auto has_grown_clusters = [&](const Code& code) {
        return request.model == PatternModel::cluster && !has_only_bursts(code) &&
               request.flips.back() > largest_listed_cluster;
    };
    const auto depends_on_data = [](const Code& code) {
        return code.description().depends_on_data;
    };
    const auto is_bound = [](const Code& code) { return code.description().model_only; };
    const auto lacks_costs = [&](const Code& code) {
        return !is_bound(code) && !is_known(code.cost(request.costs).decoder);
    };

    std::vector<std::string> notes;
    for (const CoverageSubject& subject : request.subjects) {
        notes.insert(notes.end(), subject.code->caveats().begin(), subject.code->caveats().end());
    }
    note_codes(notes, request, has_only_bursts,
               "on a grid of one row, the only clusters are bursts; --config strikes every code "
               "with the same shapes in an array");
    note_codes(notes, request, depends_on_data,
               "results depend on the data, so each pattern meets a random word");
    note_codes(notes, request, is_bound, "an upper bound, with no circuit behind it");
    note_codes(notes, request, lacks_costs,
               "no TCC or CDC from estimated costs; mbusim cost --write measures a code file's");
    note_mixed_costs(notes, request);
    static_assert(largest_listed_cluster == 8);
    note_codes(notes, request, has_grown_clusters,
               "clusters of more than 8 cells grow from neighbour to neighbour, which favours "
               "compact ones");
    return notes;
}

}  // namespace

void refuse_long_study(const CoverageRequest& request) {
    constexpr double surely_short = 1e7;
    constexpr double surely_long = 1e12;
    const unsigned cores =
        std::clamp(std::thread::hardware_concurrency(), 1U, request.options.jobs);
    double patterns = 0;
    double seconds = 0;
    for (const CoverageSubject& subject : request.subjects) {
        const double own = patterns_of_code(request, *subject.code);
        patterns += own;
        if (own > surely_short) seconds += own * seconds_for_pattern(request, subject) / cores;
    }
    if (patterns < surely_long && seconds < seconds_per_hour) return;
    const bool sampled = request.options.samples.has_value();
    throw InputError(
        sampled ? "--samples" : "--flips",
        fmt::format("{:.3g} patterns would take about {} here", patterns, format_seconds(seconds)),
        concat(sampled ? "lower --samples" : "draw some with --samples 1e7, or lower --flips",
               "; --force starts the work all the same"));
}

CoverageStudy run_coverage_study(const CoverageRequest& request) {
    double total = 0;
    for (const CoverageSubject& subject : request.subjects)
        total += patterns_of_code(request, *subject.code);

    Progress progress("counting");
    double done = 0;
    CoverageStudy study{{}, coverage_notes(request)};
    for (const CoverageSubject& subject : request.subjects) {
        CodeCoverage found{subject, subject.code->cost(request.costs)};
        for (const unsigned flips : row_sizes(request)) {
            const double patterns = patterns_in_row(request, *subject.code, flips);
            CoverageOptions options = request.options;
            options.progress = [&](double share) {
                progress.show((done + share * patterns) / total);
            };
            found.rows.push_back(with_merits(count_row(request, subject, flips, options), found));
            done += patterns;
        }
        if (request.reliability)
            found.reliability = reliability_at_times(found, *request.reliability);
        study.codes.push_back(std::move(found));
    }
    relate_to_best(study.codes, &CoverageRow::tcc);
    relate_to_best(study.codes, &CoverageRow::cdc);
    return study;
}

}  // namespace mbusim::commands
