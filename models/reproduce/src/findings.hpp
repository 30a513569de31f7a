#pragma once

#include <mbusim/analysis/coverage/counts.hpp>
#include <mbusim/reproduce/reproduce.hpp>

// Each verdict here follows from the numbers. A reason is shown only beside a difference.
namespace mbusim::reproduce {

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

}  // namespace mbusim::reproduce
