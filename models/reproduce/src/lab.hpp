#pragma once

#include <map>
#include <tuple>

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
class Lab {
public:
    explicit Lab(Options options) : options_(std::move(options)) {}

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

}  // namespace mbusim::reproduce
