#include <mbusim/reproduce/reproduce.hpp>

#include <algorithm>
#include <array>

#include <mbusim/base/input_error.hpp>

#include "papers.hpp"

namespace mbusim::reproduce {
namespace {

struct Paper {
    const char* name;
    const char* title;
    void (*check)(Measurements&, PaperReport&);
};

constexpr std::array<Paper, 5> papers{{
    {"pcosa",
     "PCoSA: A product error correction code for use in memory devices targeting space "
     "applications",
     check_pcosa},
    {"clc-a", "CLC-A: An Adaptive Implementation of the Column Line Code (CLC) ECC", check_clc_a},
    {"mrsc", "An Efficient, Low-Cost ECC Approach for Critical-Application Memories", check_mrsc},
    {"opc", "Low overhead optimal parity codes", check_opc},
    {"qaec",
     "Extending 3-bit Burst Error-Correction Codes With Quadruple Adjacent Error Correction",
     check_qaec},
}};

}  // namespace

Measure rate_of(std::uint64_t CoverageCounts::*count) {
    return [count](const Code&, const Coverage& coverage) { return coverage.rate(count).value; };
}

const Code& Measurements::code(const std::string& name) {
    CodePtr& code = codes_[name];
    if (!code) code = catalogue_.find(name);
    return *code;
}

const Coverage& Measurements::coverage(const std::string& code_name, PatternModel model,
                                       unsigned flips) {
    const std::tuple key{code_name, model, flips};
    if (const auto found = counted_.find(key); found != counted_.end()) return found->second;

    const Code& subject = code(code_name);
    CoverageOptions counting{options_.samples, options_.seed, options_.jobs};
    if (counting.samples &&
        pattern_count(subject, model, flips) <= static_cast<double>(*counting.samples)) {
        counting.samples.reset();
    }
    if (options_.progress) {
        counting.progress = [this, what = concat(code_name, ", ", flips, " flips")](double share) {
            options_.progress(what, share);
        };
    }
    return counted_[key] = grid_coverage(subject, model, flips, counting);
}

Plot Measurements::plot(std::string name, std::string title, const Comparison& of,
                        const Measure& measure) {
    Plot result{std::move(name), std::move(title), "flips"};
    for (unsigned flips = 1; flips <= of.most_flips; ++flips) result.x.push_back(flips);
    for (const std::string& code_name : of.codes) {
        Curve& curve = result.curves.emplace_back(Curve{code_name});
        for (unsigned flips = 1; flips <= of.most_flips; ++flips) {
            curve.values.push_back(measure(code(code_name), coverage(code_name, of.model, flips)));
        }
    }
    return result;
}

Plot Measurements::merit_plot(std::string name, std::string title, const Comparison& of,
                              const Measure& measure) {
    Plot result = plot(std::move(name), std::move(title), of, measure);
    result.in_percent = false;
    for (std::size_t i = 0; i < result.x.size(); ++i) {
        double best = 0;
        for (const Curve& curve : result.curves) best = std::max(best, curve.values[i]);
        for (Curve& curve : result.curves) curve.values[i] /= best > 0 ? best : 1;
    }
    return result;
}

const char* to_string(Verdict verdict) {
    switch (verdict) {
        case Verdict::holds: return "holds";
        case Verdict::holds_in_part: return "holds in part";
        case Verdict::differs: return "differs";
        case Verdict::does_not_hold: return "does not hold";
        case Verdict::undecided: return "undecided";
        case Verdict::not_checked: break;
    }
    return "not checked";
}

std::vector<std::string> paper_names() {
    std::vector<std::string> names;
    names.reserve(papers.size());
    for (const Paper& paper : papers) names.emplace_back(paper.name);
    return names;
}

PaperReport check_paper(const std::string& name, const Options& options) {
    for (const Paper& paper : papers) {
        if (name != paper.name) continue;
        Measurements measured(options);
        PaperReport report{paper.name, paper.title};
        paper.check(measured, report);
        return report;
    }
    throw InputError("", "unknown paper " + quote(name), suggest(name, paper_names()));
}

}  // namespace mbusim::reproduce
