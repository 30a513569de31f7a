#include <mbusim/analysis/coverage/merit.hpp>
#include <mbusim/command_line/json_output.hpp>
#include <mbusim/text/csv_writer.hpp>

#include "coverage.hpp"

namespace mbusim::commands {
namespace {

Json json_of_rate(const Rate& rate) {
    return {{"rate", rate.value}, {"interval", {rate.interval.low, rate.interval.high}}};
}

Json json_of_coverage_row(const Code& code, const CoverageRow& row) {
    const Coverage& coverage = row.coverage;
    Json object{{"code", code.name()},
                {"flips", coverage.flips == 0 ? Json() : Json(coverage.flips)},
                {"exhaustive", coverage.exhaustive},
                {"random_data", coverage.random_data},
                {"patterns", coverage.counts.patterns}};
    for (const NamedCount& named : named_counts) object[named.key] = coverage.counts.*named.count;
    for (const NamedCount& named : named_counts) {
        object["rates"][named.key] = json_of_rate(coverage.rate(named.count));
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

std::vector<std::string> coverage_csv_header() {
    std::vector<std::string> header{"code",  "n",     "k",          "code_rate",   "target",
                                    "model", "flips", "exhaustive", "random_data", "patterns"};
    for (const NamedCount& named : named_counts) header.emplace_back(named.key);
    for (const NamedCount& named : named_counts) {
        for (const char* part : {"_rate", "_low", "_high"})
            header.push_back(concat(named.key, part));
    }
    header.insert(header.end(), {"tcc", "tcc_relative", "cdc", "cdc_relative", "encoder_source",
                                 "decoder_source", "upper_bound"});
    return header;
}

const char* target_name(const CoverageRequest& request) {
    return request.in_array() ? "array" : "codeword";
}

}  // namespace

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
    CsvWriter csv(out);
    csv.row(coverage_csv_header());
    for (const CodeCoverage& found : study.codes) {
        const Code& code = found.code();
        for (const auto& [coverage, tcc, cdc] : found.rows) {
            csv.text(code.name()).number(code.n()).number(code.k()).number(code_rate(code));
            csv.text(target_name(request)).text(request.model_name());
            coverage.flips == 0 ? csv.blank() : csv.number(coverage.flips);
            csv.text(coverage.exhaustive ? "true" : "false")
                .text(coverage.random_data ? "true" : "false");
            csv.number(coverage.counts.patterns);
            for (const NamedCount& named : named_counts) csv.number(coverage.counts.*named.count);
            for (const NamedCount& named : named_counts) {
                const Rate rate = coverage.rate(named.count);
                csv.number(rate.value).number(rate.interval.low).number(rate.interval.high);
            }
            for (const std::optional<Merit>& merit : {tcc, cdc}) {
                merit ? csv.number(merit->value).number(merit->relative) : csv.blank().blank();
            }
            csv.text(found.cost.encoder.source).text(found.cost.decoder.source);
            csv.text(code.description().model_only ? "true" : "false").end_row();
        }
    }
}

}  // namespace mbusim::commands
