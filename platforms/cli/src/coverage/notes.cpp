#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "study.hpp"

namespace mbusim::commands {
namespace {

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

}  // namespace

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

}  // namespace mbusim::commands
