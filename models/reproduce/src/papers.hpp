#pragma once

#include <map>
#include <tuple>

#include <mbusim/analysis/coverage/grid_coverage.hpp>
#include <mbusim/analysis/coverage/merit.hpp>
#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/catalogue.hpp>

#include "findings.hpp"

namespace mbusim::reproduce {

/// The codes that a paper compares, and the patterns on which it does so.
struct Comparison {
    std::vector<std::string> codes;
    PatternModel model;
    unsigned most_flips;
};

/// What a plot shows of a code's coverage for one number of flips.
using Measure = std::function<double(const Code&, const Coverage&)>;

/// The rate of one of the counts.
inline Measure rate_of(std::uint64_t CoverageCounts::*count) {
    return [count](const Code&, const Coverage& coverage) { return coverage.rate(count).value; };
}

/// Gives the shipped codes and their coverage, and counts nothing twice.
class Measurements {
public:
    explicit Measurements(Options options) : options_(std::move(options)) {}

    const Code& code(const std::string& name) {
        CodePtr& code = codes_[name];
        if (!code) code = catalogue_.find(name);
        return *code;
    }

    const Coverage& coverage(const std::string& code_name, PatternModel model, unsigned flips) {
        const std::tuple key{code_name, model, flips};
        if (const auto found = counted_.find(key); found != counted_.end()) return found->second;

        const Code& subject = code(code_name);
        CoverageOptions counting{options_.samples, options_.seed, options_.jobs};
        if (counting.samples &&
            pattern_count(subject, model, flips) <= static_cast<double>(*counting.samples)) {
            counting.samples.reset();
        }
        if (options_.progress) {
            counting.progress = [this, what = concat(code_name, ", ", flips, " flips")](
                                    double share) { options_.progress(what, share); };
        }
        return counted_[key] = grid_coverage(subject, model, flips, counting);
    }

    /// A curve for each code, from one flip up.
    Plot plot(std::string name, std::string title, const Comparison& of, const Measure& measure) {
        Plot result{std::move(name), std::move(title), "flips"};
        for (unsigned flips = 1; flips <= of.most_flips; ++flips) result.x.push_back(flips);
        for (const std::string& code_name : of.codes) {
            Curve& curve = result.curves.emplace_back(Curve{code_name});
            for (unsigned flips = 1; flips <= of.most_flips; ++flips) {
                curve.values.push_back(
                    measure(code(code_name), coverage(code_name, of.model, flips)));
            }
        }
        return result;
    }

    /// The same, with 1 for the best code at each number of flips.
    Plot merit_plot(std::string name, std::string title, const Comparison& of,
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

private:
    Options options_;
    Catalogue catalogue_ = Catalogue::standard();
    std::map<std::string, CodePtr> codes_;
    std::map<std::tuple<std::string, PatternModel, unsigned>, Coverage> counted_;
};

inline unsigned check_bits(const Code& code) {
    return code.n() - code.k();
}

constexpr const char* clusters_differ =
    "All clusters count alike here. The paper drew its patterns by a rule that it does not give.";

// Each adds its paper's findings and plots to the report.
void check_pcosa(Measurements& measured, PaperReport& report);
void check_clc_a(Measurements& measured, PaperReport& report);
void check_mrsc(Measurements& measured, PaperReport& report);
void check_opc(Measurements& measured, PaperReport& report);
void check_qaec(Measurements& measured, PaperReport& report);

}  // namespace mbusim::reproduce
