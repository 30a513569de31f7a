#include <algorithm>
#include <limits>
#include <utility>

#include <mbusim/analysis/coverage/counts.hpp>
#include <mbusim/base/parsing.hpp>
#include <mbusim/reproduce/reproduce.hpp>
#include <mbusim/text/percent.hpp>
#include <mbusim/text/words.hpp>

#include "commands.hpp"

namespace mbusim::commands {
namespace {

using reproduce::Finding;
using reproduce::PaperReport;
using reproduce::Plot;

/// Wraps the first line of a reason. Any others are commands, which must stay whole.
void print_reason(std::size_t number, std::string_view reason) {
    constexpr std::size_t width = 100;
    std::string line = fmt::format("[{}]", number);
    std::string_view prose = take_line(reason);
    while (!prose.empty()) {
        const std::string_view word = take_word(prose);
        if (line.size() + word.size() >= width) fmt::print("{}\n", std::exchange(line, "   "));
        line += fmt::format(" {}", word);
    }
    fmt::print("{}\n", line);
    while (!reason.empty()) fmt::print("      {}\n", take_line(reason));
}

void print_findings(const std::vector<Finding>& findings) {
    TextTable table({"claim", "paper", "ours", "verdict"});
    std::vector<std::string> reasons;
    for (const Finding& finding : findings) {
        std::string verdict = to_string(finding.verdict);
        if (!finding.reason.empty()) {
            const auto index =
                std::find(reasons.begin(), reasons.end(), finding.reason) - reasons.begin();
            reasons.resize(std::max<std::size_t>(reasons.size(), index + 1), finding.reason);
            verdict += fmt::format(" [{}]", index + 1);
        }
        table.add({finding.claim, finding.published, finding.ours, verdict});
    }
    table.print();
    if (!reasons.empty()) fmt::print("\n");
    for (std::size_t i = 0; i < reasons.size(); ++i) print_reason(i + 1, reasons[i]);
}

void print_plot(const Plot& plot) {
    fmt::print("\n{}, {}\n", plot.title, plot.in_percent ? "in %" : "where 1 is the best");
    std::vector<std::string> headings{plot.x_name};
    for (const double x : plot.x) headings.push_back(fmt::format(">{:g}", x));
    TextTable table(headings);
    for (const reproduce::Curve& curve : plot.curves) {
        std::vector<std::string> cells{curve.code};
        for (const double value : curve.values) {
            cells.push_back(plot.in_percent ? format_percent(value) : fmt::format("{:.3f}", value));
        }
        table.add(cells);
    }
    table.print();
}

Json json_of_paper(const PaperReport& report) {
    Json paper{{"name", report.name},
               {"title", report.title},
               {"caveats", report.caveats},
               {"findings", Json::array()},
               {"plots", Json::array()}};
    for (const Finding& finding : report.findings) {
        paper["findings"].push_back({{"claim", finding.claim},
                                     {"published", finding.published},
                                     {"ours", finding.ours},
                                     {"published_value", or_null(finding.published_value)},
                                     {"our_value", or_null(finding.our_value)},
                                     {"verdict", to_string(finding.verdict)},
                                     {"reason", finding.reason}});
    }
    for (const Plot& plot : report.plots) {
        Json curves;
        for (const reproduce::Curve& curve : plot.curves) curves[curve.code] = curve.values;
        paper["plots"].push_back({{"name", plot.name},
                                  {"title", plot.title},
                                  {"x_name", plot.x_name},
                                  {"x", plot.x},
                                  {"curves", curves}});
    }
    return paper;
}

std::vector<std::string> chosen_papers(const Invocation& call) {
    const std::vector<std::string> known = reproduce::paper_names();
    std::vector<std::string> chosen;
    for (const std::string& name : call.operands()) {
        chosen.push_back(known[index_of_name(known, name, "paper", "mbusim reproduce")]);
    }
    return chosen.empty() ? known : chosen;
}

std::vector<PaperReport> check_papers(const std::vector<std::string>& names,
                                      reproduce::Options options) {
    Progress progress("counting");
    options.progress = [&](const std::string& what, double share) {
        progress.show(fmt::format("{}: {:.0f}%", what, 100 * share));
    };
    std::vector<PaperReport> reports;
    reports.reserve(names.size());
    for (const std::string& name : names) reports.push_back(reproduce::check_paper(name, options));
    return reports;
}

int run_reproduce_command(const Invocation& call) {
    const reproduce::Options options{
        call.count("samples", 1, most_patterns),
        call.count("seed", 0, std::numeric_limits<std::uint64_t>::max()).value_or(1), call.jobs()};
    const std::vector<PaperReport> reports = check_papers(chosen_papers(call), options);
    if (call.json()) {
        Json document = new_document();
        document.update({{"samples", or_null(options.samples)}, {"seed", options.seed}});
        for (const PaperReport& report : reports)
            document["papers"].push_back(json_of_paper(report));
        print_json(document);
        return 0;
    }
    fmt::print("{}. Brackets hold 95% intervals.\n",
               options.samples
                   ? concat("Sets of more than ", format_count(*options.samples),
                            " patterns are sampled, so a close ranking may fall either way")
                   : "Every pattern is tried");
    for (const PaperReport& report : reports) {
        fmt::print("\n== {}\n\n", report.title);
        for (const std::string& caveat : report.caveats) fmt::print("{}\n\n", caveat);
        print_findings(report.findings);
        for (const Plot& plot : report.plots) print_plot(plot);
    }
    return 0;
}

}  // namespace

Command reproduce_command() {
    return {"reproduce",
            "compute the five papers' figures and set them beside the published ones",
            {"[pcosa|clc-a|mrsc|opc|qaec]...", 0, Operands::any_number},
            {{"samples", "N", "draw N patterns from each larger set, instead of trying all"},
             {"seed", "N", "for samples and random data (default: 1)"},
             jobs_option()},
            {"mbusim reproduce", "mbusim reproduce pcosa --samples 1e6"},
            run_reproduce_command};
}

}  // namespace mbusim::commands
