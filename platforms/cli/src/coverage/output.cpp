#include <algorithm>
#include <array>
#include <utility>

#include <mbusim/analysis/coverage/merit.hpp>
#include <mbusim/testbench/results.hpp>
#include <mbusim/text/percent.hpp>

#include "coverage.hpp"

namespace mbusim::commands {
namespace {

struct NamedCount {
    const char* key;
    const char* heading;
    std::uint64_t CoverageCounts::*count;
};

/// The counts that are shares of `patterns`, in the order in which they are shown.
constexpr std::array<NamedCount, 6> named_counts{{
    {"data_intact", "data intact", &CoverageCounts::data_intact},
    {"noticed", "noticed", &CoverageCounts::noticed},
    {"corrected", "corrected", &CoverageCounts::corrected},
    {"uncorrectable", "uncorrectable", &CoverageCounts::uncorrectable},
    {"silent", "silent", &CoverageCounts::silent},
    {"two_passes", "two passes", &CoverageCounts::two_passes},
}};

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
    fmt::print(
        "\n\"noticed\" includes miscorrections, so it is not diagnostic coverage; \"mbusim "
        "lifetime\" gives that.\n");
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

Json json_of_rate(const Rate& rate) {
    return {{"rate", rate.value}, {"interval", {rate.interval.low, rate.interval.high}}};
}

/// For CSV the rates are `flat`: three fields each.
Json json_of_coverage_row(const Code& code, const CoverageRow& row, bool flat = false) {
    const Coverage& coverage = row.coverage;
    Json object{{"code", code.name()},
                {"flips", coverage.flips == 0 ? Json() : Json(coverage.flips)},
                {"exhaustive", coverage.exhaustive},
                {"random_data", coverage.random_data},
                {"patterns", coverage.counts.patterns}};
    for (const NamedCount& named : named_counts) object[named.key] = coverage.counts.*named.count;
    for (const NamedCount& named : named_counts) {
        const Rate rate = coverage.rate(named.count);
        if (flat) {
            object[concat(named.key, "_rate")] = rate.value;
            object[concat(named.key, "_low")] = rate.interval.low;
            object[concat(named.key, "_high")] = rate.interval.high;
        } else {
            object["rates"][named.key] = json_of_rate(rate);
        }
    }
    for (const auto& [key, merit] : {std::pair("tcc", row.tcc), std::pair("cdc", row.cdc)}) {
        object[key] = merit ? Json(merit->value) : Json();
        object[concat(key, "_relative")] = merit ? Json(merit->relative) : Json();
    }
    return object;
}

Json json_of_covered_code(const CoverageRequest& request, const CodeCoverage& found) {
    const Code& code = found.code();
    Json object{{"name", code.name()},
                {"n", code.n()},
                {"k", code.k()},
                {"code_rate", code_rate(code)},
                {"upper_bound", code.description().model_only},
                {"caveats", code.caveats()},
                {"encoder", json_of(found.cost.encoder)},
                {"decoder", json_of(found.cost.decoder)},
                {"array", nullptr},
                {"reliability", nullptr}};
    if (const auto& array = found.subject.array) {
        object["array"] = {{"bytes", array->size_bytes()},
                           {"word_bits", array->format.word_bits()},
                           {"rows", array->geometry.rows()},
                           {"columns", array->geometry.columns()},
                           {"interleave", array->geometry.interleave()}};
    }
    if (const auto& asked = request.reliability) {
        Json curve;
        for (std::size_t i = 0; i < asked->times.size(); ++i) {
            curve.push_back({{"time", asked->times[i]}});
            curve.back().update(json_of_rate(found.reliability[i]));
        }
        object["reliability"] = {
            {"lambda", asked->lambda}, {"codewords", asked->codewords}, {"curve", curve}};
    }
    return object;
}

const char* target_name(const CoverageRequest& request) {
    return request.in_array() ? "array" : "codeword";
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

void print_coverage_json(const CoverageRequest& request, const CoverageStudy& study) {
    Json document = new_document();
    document.update({{"target", target_name(request)},
                     {"model", request.model_name()},
                     {"seed", request.options.seed},
                     {"rows", Json::array()},
                     {"mixes", Json::array()},
                     {"codes", Json::array()},
                     {"notes", study.notes}});
    for (const CodeCoverage& found : study.codes) {
        for (const CoverageRow& row : found.rows) {
            document[row.coverage.flips == 0 ? "mixes" : "rows"].push_back(
                json_of_coverage_row(found.code(), row));
        }
        document["codes"].push_back(json_of_covered_code(request, found));
    }
    print_json(document);
}

void write_coverage_csv(std::ostream& out, const CoverageRequest& request,
                        const CoverageStudy& study) {
    bool has_header = false;
    for (const CodeCoverage& found : study.codes) {
        const Code& code = found.code();
        for (const CoverageRow& row : found.rows) {
            Json fields{{"code", code.name()},
                        {"n", code.n()},
                        {"k", code.k()},
                        {"code_rate", code_rate(code)},
                        {"target", target_name(request)},
                        {"model", request.model_name()}};
            fields.update(json_of_coverage_row(code, row, true));
            fields.update({{"encoder_source", found.cost.encoder.source},
                           {"decoder_source", found.cost.decoder.source},
                           {"upper_bound", code.description().model_only}});
            Json header;
            for (const auto& field : fields.items()) header.push_back(field.key());
            if (!std::exchange(has_header, true)) out << testbench::csv_line(header);
            out << testbench::csv_line(fields);
        }
    }
}

}  // namespace mbusim::commands
