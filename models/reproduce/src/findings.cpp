#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <mbusim/text/percent.hpp>
#include <mbusim/text/quantity.hpp>

#include "papers.hpp"

namespace mbusim::reproduce {
namespace {

int decimals_of(const std::string& printed) {
    const std::size_t point = printed.find('.');
    return point == std::string::npos ? 0 : static_cast<int>(printed.size() - point - 1);
}

/// The papers round some figures and cut others short.
bool matches(const std::string& printed, double low, double high) {
    const double unit = std::pow(10.0, -decimals_of(printed));
    const double value = parse_number(printed);
    return low < value + unit && high > value - unit;
}

Finding with_verdict(Finding finding, bool holds, Verdict otherwise) {
    finding.verdict = holds ? Verdict::holds : otherwise;
    if (holds) finding.reason.clear();
    return finding;
}

/// "1-3, 5": the x of each marked point, with neighbours joined.
std::string ranges_of(const std::vector<double>& x, const std::vector<bool>& marked) {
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

/// A ranking that is claimed for the points of a plot from `first` to `last`: for all, or `most`.
Finding ranking_finding(std::string claim, const Plot& plot, double first, double last,
                        const Ranking& ranking, std::string reason, bool most) {
    std::vector<bool> claimed;
    std::vector<bool> found;
    for (std::size_t i = 0; i < plot.x.size(); ++i) {
        claimed.push_back(first <= plot.x[i] && plot.x[i] <= last);
        found.push_back(claimed.back() && ranking(Standings(plot, i)));
    }
    const auto points = std::count(claimed.begin(), claimed.end(), true);
    const auto agreeing = std::count(found.begin(), found.end(), true);
    return with_verdict({std::move(claim) + ", for " + plot.x_name,
                         (most ? "most of " : "") + ranges_of(plot.x, claimed),
                         ranges_of(plot.x, found),
                         {},
                         std::move(reason)},
                        most ? 2 * agreeing > points : agreeing == points,
                        agreeing > 0 ? Verdict::holds_in_part : Verdict::does_not_hold);
}

}  // namespace

Finding number(std::string claim, const std::string& published, double ours, std::string reason) {
    return with_verdict({std::move(claim),
                         published,
                         fmt::format("{:.6g}", ours),
                         {},
                         std::move(reason),
                         parse_number(published),
                         ours},
                        matches(published, ours, ours), Verdict::differs);
}

Finding percentage(std::string claim, const std::string& published, const Rate& ours,
                   std::string reason) {
    const auto [low, high] = ours.interval;
    std::string text = format_percent(ours.value, decimals_of(published)) + "%";
    if (low != high)
        text += fmt::format(" ({}-{})", format_percent(low, 3), format_percent(high, 3));
    const double value = parse_number(published);
    Finding finding = with_verdict(
        {std::move(claim), published + "%", text, {}, std::move(reason), value, 100 * ours.value},
        published == "100" ? ours.value == 1 : matches(published, 100 * low, 100 * high),
        Verdict::differs);
    const double half_width = 50 * (high - low);
    if (finding.verdict == Verdict::holds && half_width > std::min(1.0, value / 10)) {
        finding.verdict = Verdict::undecided;
        finding.reason = "Our interval is too wide to tell; raise --samples.";
    }
    return finding;
}

Finding percentage(std::string claim, const std::string& published, double share,
                   std::string reason) {
    return percentage(std::move(claim), published, Rate{share, {share, share}}, std::move(reason));
}

Finding fact(std::string claim, std::string published, std::string ours, bool holds,
             std::string reason) {
    return with_verdict(
        {std::move(claim), std::move(published), std::move(ours), {}, std::move(reason)}, holds,
        Verdict::does_not_hold);
}

Finding unchecked(std::string claim, std::string published, std::string reason) {
    return {std::move(claim), std::move(published), "", Verdict::not_checked, std::move(reason)};
}

double Standings::of(const std::string& code) const {
    for (const Curve& curve : plot_.curves) {
        if (curve.code == code) return curve.values[index_];
    }
    throw std::logic_error(plot_.name + " has no curve for " + code);
}

unsigned Standings::above(const std::string& code) const {
    return static_cast<unsigned>(
        std::count_if(plot_.curves.begin(), plot_.curves.end(),
                      [&](const Curve& curve) { return curve.values[index_] > of(code); }));
}

unsigned Standings::below(const std::string& code) const {
    return static_cast<unsigned>(
        std::count_if(plot_.curves.begin(), plot_.curves.end(),
                      [&](const Curve& curve) { return curve.values[index_] < of(code); }));
}

Ranking highest(std::string code) {
    return [code = std::move(code)](const Standings& at) { return at.above(code) == 0; };
}

Ranking lowest(std::string code) {
    return [code = std::move(code)](const Standings& at) { return at.below(code) == 0; };
}

Ranking higher(std::string code, std::string other) {
    return [code = std::move(code), other = std::move(other)](const Standings& at) {
        return at.of(code) > at.of(other);
    };
}

Ranking near(std::string code, std::string other) {
    return [code = std::move(code), other = std::move(other)](const Standings& at) {
        return at.of(code) >= 0.8 * at.of(other);
    };
}

Finding ranked(std::string claim, const Plot& plot, double first, double last,
               const Ranking& ranking, std::string reason) {
    return ranking_finding(std::move(claim), plot, first, last, ranking, std::move(reason), false);
}

Finding mostly_ranked(std::string claim, const Plot& plot, double first, double last,
                      const Ranking& ranking, std::string reason) {
    return ranking_finding(std::move(claim), plot, first, last, ranking, std::move(reason), true);
}

}  // namespace mbusim::reproduce
