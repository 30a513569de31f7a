#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <mbusim/base/input_error.hpp>
#include <mbusim/synthesis/papers.hpp>

namespace mbusim {
namespace {

void add_if_published(std::vector<FitPoint>& points, FitPoint point, const KnownCost& known) {
    if (!known.stated || known.stated->basis != CostBasis::published) return;
    point.published = *known.stated;
    // The three modes of CLC share one encoder, which must count once.
    const bool repeated = std::any_of(points.begin(), points.end(), [&](const FitPoint& other) {
        return other.published.source == point.published.source &&
               other.published.area_um2 == point.published.area_um2;
    });
    if (!repeated) points.push_back(std::move(point));
}

double fitted_factor(const std::vector<FitPoint>& points, double CircuitCost::*published,
                     double Netlist::*measured) {
    double sum_of_logarithms = 0;
    for (const FitPoint& point : points) {
        if (point.like_published.*measured <= 0) {
            throw InputError("", "the library gives no area, power or delay for " + point.code,
                             "fit with a library that has all three");
        }
        sum_of_logarithms += std::log(point.published.*published / point.like_published.*measured);
    }
    const double factor = std::exp(sum_of_logarithms / static_cast<double>(points.size()));
    // Four digits, so that the factor that is printed is the one that is used.
    return std::stod(fmt::format("{:.4g}", factor));
}

}  // namespace

CostFit fit_to_published(const std::vector<MeasuredCodec>& codecs) {
    std::vector<FitPoint> points;
    for (const auto& [code, encoder, decoder, data_path] : codecs) {
        const KnownCosts& known = code->known_costs();
        add_if_published(points, {code->name(), "encoder", {}, encoder, encoder}, known.encoder);
        add_if_published(points, {code->name(), "decoder", {}, data_path, decoder}, known.decoder);
    }
    if (points.empty()) throw std::invalid_argument("no code has published costs to fit to");
    return {{fitted_factor(points, &CircuitCost::area_um2, &Netlist::area_um2),
             fitted_factor(points, &CircuitCost::power_mw, &Netlist::power_mw),
             fitted_factor(points, &CircuitCost::delay_ns, &Netlist::delay_ns)},
            points};
}

}  // namespace mbusim
