#pragma once

#include <map>
#include <tuple>

#include <mbusim/analysis/coverage/counts.hpp>
#include <mbusim/analysis/coverage/grid_coverage.hpp>
#include <mbusim/codes/catalogue.hpp>
#include <mbusim/reproduce/reproduce.hpp>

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
Measure rate_of(std::uint64_t CoverageCounts::*count);

/// Gives the shipped codes and their coverage, and counts nothing twice.
class Measurements {
public:
    explicit Measurements(Options options) : options_(std::move(options)) {}

    const Code& code(const std::string& name);
    const Coverage& coverage(const std::string& code_name, PatternModel model, unsigned flips);

    /// A curve for each code, from one flip up.
    Plot plot(std::string name, std::string title, const Comparison& of, const Measure& measure);
    /// The same, with 1 for the best code at each number of flips.
    Plot merit_plot(std::string name, std::string title, const Comparison& of,
                    const Measure& measure);

private:
    Options options_;
    Catalogue catalogue_ = Catalogue::standard();
    std::map<std::string, CodePtr> codes_;
    std::map<std::tuple<std::string, PatternModel, unsigned>, Coverage> counted_;
};

// Each verdict here follows from the numbers. A reason is shown only beside a difference.

/// A number as the paper prints it, which ours must match to within one unit of its last digit.
Finding number(std::string claim, const std::string& published, double ours,
               std::string reason = "");

/// The same for a rate, which the paper gives in percent. Any part of our interval may match,
/// if it reaches no further than a point and a tenth of the figure. Only every pattern matches
/// "100".
Finding percentage(std::string claim, const std::string& published, const Rate& ours,
                   std::string reason = "");
Finding percentage(std::string claim, const std::string& published, double share,
                   std::string reason = "");

/// A claim that is true or not.
Finding fact(std::string claim, std::string published, std::string ours, bool holds,
             std::string reason = "");

Finding unchecked(std::string claim, std::string published, std::string reason);

/// The values of a plot's curves at one x.
class Standings {
public:
    Standings(const Plot& plot, std::size_t index) : plot_(plot), index_(index) {}

    double of(const std::string& code) const;
    /// How many curves are strictly higher, or lower.
    unsigned above(const std::string& code) const;
    unsigned below(const std::string& code) const;

private:
    const Plot& plot_;
    std::size_t index_;
};

using Ranking = std::function<bool(const Standings&)>;

/// No curve is higher, or lower; a tie counts for the paper.
Ranking highest(std::string code);
Ranking lowest(std::string code);
Ranking higher(std::string code, std::string other);
/// At least four fifths of the other: our measure for the papers' "similar" and "marginal".
Ranking near(std::string code, std::string other);

/// A ranking that the paper claims for each x from `first` to `last`.
Finding ranked(std::string claim, const Plot& plot, double first, double last,
               const Ranking& ranking, std::string reason = "");

/// One that it claims for most of them.
Finding mostly_ranked(std::string claim, const Plot& plot, double first, double last,
                      const Ranking& ranking, std::string reason);

constexpr const char* clusters_differ =
    "All clusters count alike here. The paper drew its patterns by a rule that it does not give.";

// Each adds its paper's findings and plots to the report.
void check_pcosa(Measurements& measured, PaperReport& report);
void check_clc_a(Measurements& measured, PaperReport& report);
void check_mrsc(Measurements& measured, PaperReport& report);
void check_opc(Measurements& measured, PaperReport& report);
void check_qaec(Measurements& measured, PaperReport& report);

}  // namespace mbusim::reproduce
