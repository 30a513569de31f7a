#include <mbusim/analysis/beam_test.hpp>

#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <functional>
#include <set>

#include <mbusim/base/input_error.hpp>

namespace mbusim {
namespace beam_test {
namespace {

/// Gives the curve its best plateau, which has a closed form, and says how badly it then fits.
double misfit_of(Weibull& curve, const std::vector<CrossSectionRun>& runs) {
    curve.plateau = 1;
    const bool counted = runs.front().exposure > 0;
    const auto shape_at = [unit = curve](const CrossSectionRun& run) {
        return std::max(unit.at(run.x), 1e-200);
    };
    double seen = 0;
    double expected = 0;
    for (const CrossSectionRun& run : runs) {
        if (!counted && run.cross_section == 0) continue;
        seen += counted ? run.exposure * run.cross_section
                        : std::log(run.cross_section / shape_at(run));
        expected += counted ? run.exposure * shape_at(run) : 1;
    }
    curve.plateau = counted ? seen / expected : std::exp(seen / expected);

    double misfit = 0;
    for (const CrossSectionRun& run : runs) {
        if (run.cross_section == 0) continue;
        const double error = std::log(run.cross_section / shape_at(run)) - std::log(curve.plateau);
        // With the best plateau, the expected counts add up to those seen, and so drop out.
        misfit += counted ? run.exposure * run.cross_section * error : error * error;
    }
    return misfit;
}

/// Leaves `value` where `misfit()` is least. A coarse scan keeps Brent's method off side valleys.
double minimise(double& value, double low, double high, const std::function<double()>& misfit) {
    constexpr int stretches = 6;
    const auto at = [&](double tried) {
        value = tried;
        return misfit();
    };
    const double step = (high - low) / stretches;
    std::pair best{at(low), low};
    for (int end = 1; end <= stretches; ++end)
        best = std::min(best, {at(low + end * step), low + end * step});
    const auto [found, least] = boost::math::tools::brent_find_minima(
        at, std::max(low, best.second - step), std::min(high, best.second + step), 20);
    return at(least < best.first ? found : best.second);
}

}  // namespace
}  // namespace beam_test

Weibull fit_weibull(const std::vector<CrossSectionRun>& runs) {
    std::set<double> upsetting;
    double last_quiet = 0;
    for (const CrossSectionRun& run : runs) {
        if (run.cross_section > 0) upsetting.insert(run.x);
        if (upsetting.empty()) last_quiet = run.x;
    }
    if (upsetting.size() < 4 || *upsetting.begin() == 0) {
        throw InputError(
            "",
            concat("a Weibull curve has four parameters, and upsets were seen at ",
                   upsetting.size(), " points"),
            "give four or more above zero, or use the points themselves as the cross_section");
    }
    // Without counts, a zero can only say that the onset lies above it.
    const double last_onset = 0.9999 * *upsetting.begin();
    const double first_onset = runs.front().exposure > 0 ? 0 : std::min(last_quiet, last_onset);
    const double top = std::log(*upsetting.rbegin());

    using beam_test::minimise;
    Weibull curve;
    double onset_share = 0;
    double log_width = 0;
    double log_power = 0;
    minimise(onset_share, 0, 1, [&] {
        return minimise(log_power, std::log(0.1), std::log(10), [&] {
            return minimise(log_width, top - std::log(1000), top + std::log(20), [&] {
                curve = {first_onset + onset_share * (last_onset - first_onset),
                         std::exp(log_width), std::exp(log_power)};
                return beam_test::misfit_of(curve, runs);
            });
        });
    });
    return curve;
}

}  // namespace mbusim
