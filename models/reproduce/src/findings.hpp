#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include <mbusim/analysis/coverage/counts.hpp>
#include <mbusim/reproduce/reproduce.hpp>
#include <mbusim/text/percent.hpp>
#include <mbusim/text/quantity.hpp>

/// Each verdict here follows from the numbers. A reason is shown only beside a difference.
namespace mbusim::reproduce {

inline int decimals_of(const std::string& printed) {
    const std::size_t point = printed.find('.');
    return point == std::string::npos ? 0 : static_cast<int>(printed.size() - point - 1);
}

/// The papers round some figures and cut others short.
inline bool matches(const std::string& printed, double low, double high) {
    const double unit = std::pow(10.0, -decimals_of(printed));
    const double value = parse_number(printed);
    return low < value + unit && high > value - unit;
}

/// A claim that is true or not.
inline Finding fact(std::string claim, std::string published, std::string ours, bool holds,
                    std::string reason = "", Verdict otherwise = Verdict::does_not_hold) {
    if (holds) reason.clear();
    return {std::move(claim), std::move(published), std::move(ours),
            holds ? Verdict::holds : otherwise, std::move(reason)};
}

inline Finding unchecked(std::string claim, std::string published, std::string reason) {
    return {std::move(claim), std::move(published), "", Verdict::not_checked, std::move(reason)};
}

/// A number as the paper prints it, which ours must match to within one unit of its last digit.
inline Finding number(std::string claim, const std::string& published, double ours) {
    Finding finding = fact(std::move(claim), published, fmt::format("{:.6g}", ours),
                           matches(published, ours, ours), "", Verdict::differs);
    finding.published_value = parse_number(published);
    finding.our_value = ours;
    return finding;
}

/// The same for a rate, which the paper gives in percent. Any part of our interval may match,
/// if it reaches no further than a point and a tenth of the figure. Only every pattern matches
/// "100".
inline Finding percentage(std::string claim, const std::string& published, const Rate& ours,
                          std::string reason = "") {
    const auto [low, high] = ours.interval;
    std::string text = format_percent(ours.value, decimals_of(published)) + "%";
    if (low != high)
        text += fmt::format(" ({}-{})", format_percent(low, 3), format_percent(high, 3));
    const double value = parse_number(published);
    const bool holds =
        published == "100" ? ours.value == 1 : matches(published, 100 * low, 100 * high);
    Finding finding =
        fact(std::move(claim), published + "%", text, holds, std::move(reason), Verdict::differs);
    finding.published_value = value;
    finding.our_value = 100 * ours.value;
    const double half_width = 50 * (high - low);
    if (holds && half_width > std::min(1.0, value / 10)) {
        finding.verdict = Verdict::undecided;
        finding.reason = "Our interval is too wide to tell; raise --samples.";
    }
    return finding;
}

inline Finding percentage(std::string claim, const std::string& published, double share,
                          std::string reason = "") {
    return percentage(std::move(claim), published, Rate{share, {share, share}}, std::move(reason));
}

/// The values of a plot's curves at one x, by code.
using Standings = std::map<std::string, double>;
using Ranking = std::function<bool(const Standings&)>;

/// The code's value stands in this relation to every other.
template <class Relation>
Ranking against_all(const std::string& code, Relation relation) {
    return [=](const Standings& values) {
        return std::all_of(values.begin(), values.end(), [&](const auto& other) {
            return relation(values.at(code), other.second);
        });
    };
}

// A tie counts for the paper.
inline Ranking highest(const std::string& code) {
    return against_all(code, std::greater_equal<>());
}

inline Ranking lowest(const std::string& code) {
    return against_all(code, std::less_equal<>());
}

inline Ranking higher(const std::string& code, const std::string& other) {
    return [=](const Standings& values) { return values.at(code) > values.at(other); };
}

/// At least four fifths of the other: our measure for the papers' "similar" and "marginal".
inline Ranking near(const std::string& code, const std::string& other) {
    return [=](const Standings& values) { return values.at(code) >= 0.8 * values.at(other); };
}

/// Its rate is 100%.
inline Ranking perfect(const std::string& code) {
    return [=](const Standings& values) { return values.at(code) == 1; };
}

/// "1-3, 5": the x of each marked point, with neighbours joined.
inline std::string ranges_of(const std::vector<double>& x, const std::vector<bool>& marked) {
    std::string text;
    for (std::size_t i = 0; i < x.size(); ++i) {
        if (!marked[i]) continue;
        const std::size_t first = i;
        while (i + 1 < x.size() && marked[i + 1]) ++i;
        text += fmt::format("{}{:g}", text.empty() ? "" : ", ", x[first]);
        if (i != first) text += fmt::format("-{:g}", x[i]);
    }
    return text.empty() ? "none" : text;
}

enum class Points { all, most };

/// A ranking that the paper claims for the x from `first` to `last`.
inline Finding ranked(const std::string& claim, const Plot& plot, double first, double last,
                      const Ranking& ranking, std::string reason = "",
                      Points claimed_for = Points::all) {
    std::vector<bool> claimed;
    std::vector<bool> found;
    for (std::size_t i = 0; i < plot.x.size(); ++i) {
        Standings values;
        for (const Curve& curve : plot.curves) values[curve.code] = curve.values[i];
        claimed.push_back(first <= plot.x[i] && plot.x[i] <= last);
        found.push_back(claimed.back() && ranking(values));
    }
    const auto points = std::count(claimed.begin(), claimed.end(), true);
    const auto agreeing = std::count(found.begin(), found.end(), true);
    const bool most = claimed_for == Points::most;
    return fact(claim + ", for " + plot.x_name,
                (most ? "most of " : "") + ranges_of(plot.x, claimed), ranges_of(plot.x, found),
                most ? 2 * agreeing > points : agreeing == points, std::move(reason),
                agreeing > 0 ? Verdict::holds_in_part : Verdict::does_not_hold);
}

}  // namespace mbusim::reproduce
