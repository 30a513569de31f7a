#include <fmt/format.h>

#include <algorithm>

#include <mbusim/analysis/coverage/merit.hpp>
#include <mbusim/command_line/terminal.hpp>
#include <mbusim/text/percent.hpp>
#include <mbusim/text/quantity.hpp>

#include "coverage.hpp"

namespace mbusim::commands {
namespace {

std::string interval_text(const Interval& interval) {
    return format_percent(interval.low) + "-" + format_percent(interval.high);
}

void print_coverage_title(const CoverageRequest& request) {
    const char* shapes = !request.model                         ? "the configuration's shapes"
                         : request.model == PatternModel::any   ? "any cells"
                         : request.model == PatternModel::burst ? "bursts"
                                                                : "clusters";
    const std::optional<MemoryPlan>& array = request.subjects.front().array;
    fmt::print("Flips of {} in {}: {}; rates in %\n\n", shapes,
               array ? concat("an array of ", format_bytes(array->size_bytes()),
                              " with interleave ", array->geometry.interleave())
                     : "one codeword",
               request.options.samples ? concat("sampled with seed ", request.options.seed)
                                       : "every pattern");
}

void print_coverage_rates(const CoverageStudy& study) {
    std::vector<std::string> headings{"code", ">flips", ">patterns"};
    for (const NamedCount& named : named_counts) headings.push_back(concat('>', named.heading));
    TextTable table(headings);
    for (const CodeCoverage& found : study.codes) {
        for (const CoverageRow& row : found.rows) {
            const Coverage& coverage = row.coverage;
            std::vector<std::string> rates{found.code().name(),
                                           coverage.flips == 0 ? "mix" : concat(coverage.flips),
                                           format_count(coverage.counts.patterns)};
            std::vector<std::string> intervals{"", "", "95% within"};
            for (const NamedCount& named : named_counts) {
                const Rate rate = coverage.rate(named.count);
                rates.push_back(format_percent(rate.value));
                intervals.push_back(interval_text(rate.interval));
            }
            table.add(rates);
            if (!coverage.exact()) table.add(intervals);
        }
    }
    table.print();
}

void print_coverage_codes(const CoverageRequest& request, const CoverageStudy& study) {
    std::vector<std::string> headings{"code", ">n", ">k", ">code rate"};
    const std::optional<ReliabilityRequest>& asked = request.reliability;
    if (asked) {
        for (const double time : asked->times) headings.push_back(fmt::format(">R({:g})", time));
    }
    TextTable table(headings);
    for (const CodeCoverage& found : study.codes) {
        const Code& code = found.code();
        std::vector<std::string> cells{code.name(), concat(code.n()), concat(code.k()),
                                       format_percent(code_rate(code))};
        for (const Rate& rate : found.reliability) {
            const bool exact = found.rows.front().coverage.exact();
            cells.push_back(format_percent(rate.value) +
                            (exact ? "" : " (" + interval_text(rate.interval) + ")"));
        }
        table.add(cells);
    }
    fmt::print("\n");
    table.print();
    if (!asked) return;
    fmt::print(
        "R(t): the chance that every codeword (M = {}) gives its data, with lambda = {:g} and no "
        "scrubbing. Flips beyond {} count as a failure.\n",
        format_count(asked->codewords), asked->lambda, request.flips.back());
}

void print_coverage_merit(const CoverageStudy& study, std::optional<Merit> CoverageRow::*merit) {
    const auto has_merit = [&](const CodeCoverage& found) {
        return (found.rows.front().*merit).has_value();
    };
    const auto known = std::count_if(study.codes.begin(), study.codes.end(), has_merit);
    if (known == 0) return;
    const bool relative = known > 1;  // a code on its own would always be the best
    const bool is_tcc = merit == &CoverageRow::tcc;

    std::vector<std::string> headings{"flips"};
    for (const CoverageRow& row : study.codes.front().rows) {
        headings.push_back(row.coverage.flips == 0 ? ">mix" : concat('>', row.coverage.flips));
    }
    headings.emplace_back("costs");
    TextTable table(headings);
    for (const CodeCoverage& found : study.codes) {
        if (!has_merit(found)) continue;
        std::vector<std::string> cells{found.code().name()};
        for (const CoverageRow& row : found.rows) {
            const Merit figure = (row.*merit).value_or(Merit{});
            cells.push_back(relative ? fmt::format("{:#.3g}", figure.relative)
                                     : fmt::format("{:.2e}", figure.value));
        }
        const auto& [encoder, decoder] = found.cost;
        const bool two_sources = is_tcc && encoder.source != decoder.source;
        cells.push_back((two_sources ? encoder.source + "; " : "") + decoder.source);
        table.add(cells);
    }
    fmt::print("\n{}{}\n",
               is_tcc ? "TCC: detection x correction for each um2 x mW x ns of both circuits"
                      : "CDC: correction for each um2 x mW x ns of the decoder",
               relative ? "; 1 is the best" : "");
    table.print();
}

}  // namespace

void print_coverage_tables(const CoverageRequest& request, const CoverageStudy& study) {
    print_coverage_title(request);
    print_coverage_rates(study);
    print_coverage_codes(request, study);
    print_coverage_merit(study, &CoverageRow::tcc);
    print_coverage_merit(study, &CoverageRow::cdc);
    if (!study.notes.empty()) fmt::print("\n");
    for (const std::string& note : study.notes) fmt::print("note: {}\n", note);
}

}  // namespace mbusim::commands
