#include <mbusim/faults/upset_rate.hpp>

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <functional>

namespace mbusim {
namespace {

using boost::math::quadrature::gauss;

double between(CurvePoint low, CurvePoint high, double x) {
    if (low.x == 0 || low.y == 0 || high.y == 0) {
        return low.y + (high.y - low.y) * (x - low.x) / (high.x - low.x);
    }
    return low.y * std::exp((std::log(high.y) - std::log(low.y)) * std::log(x / low.x) /
                            std::log(high.x / low.x));
}

Curve::const_iterator first_beyond(const Curve& curve, double x) {
    return std::upper_bound(curve.begin(), curve.end(), x,
                            [](double wanted, CurvePoint point) { return wanted < point.x; });
}

double value_at(const Curve& curve, double x) {
    const auto high = first_beyond(curve, x);
    if (high == curve.begin()) return 0;
    return high == curve.end() ? curve.back().y : between(high[-1], *high, x);
}

/// Of particles for each unit of x, between two points of the spectrum.
double density_between(CurvePoint low, CurvePoint high, bool integral, double x) {
    if (!integral) return between(low, high, x);
    if (high.y == 0) return low.y / (high.x - low.x);
    return between(low, high, x) / x * (std::log(low.y) - std::log(high.y)) /
           std::log(high.x / low.x);
}

/// Where a cross-section bends or jumps, so that no piece of the integral straddles that.
std::vector<double> knots_of(const CrossSection& cross_section) {
    std::vector<double> knots;
    if (const auto* weibull = std::get_if<Weibull>(&cross_section.curve)) {
        knots.push_back(weibull->onset);
        for (int doubling = -12; doubling <= 4; ++doubling) {
            knots.push_back(weibull->onset + weibull->width * std::exp2(doubling / weibull->power));
        }
    } else if (const auto* points = std::get_if<Curve>(&cross_section.curve)) {
        for (const CurvePoint& point : *points) knots.push_back(point.x);
    }
    return knots;
}

UpsetRate fold(const std::function<double(double)>& cross_section, std::vector<double> knots,
               const Spectrum& spectrum) {
    constexpr double widest_piece = 1.1;
    const Curve& flux = spectrum.flux;
    for (const CurvePoint& point : flux) knots.push_back(point.x);
    std::sort(knots.begin(), knots.end());

    Curve running{{flux.front().x, 0}};
    for (const double knot : knots) {
        while (running.back().x < std::min(knot, flux.back().x)) {
            const auto [from, sum] = running.back();
            const double to = std::min(knot, from * widest_piece);
            const auto high = first_beyond(flux, from);
            const auto upsets = [&](double x) {
                return cross_section(x) * density_between(high[-1], *high, spectrum.integral, x);
            };
            running.push_back({to, sum + gauss<double, 7>::integrate(upsets, from, to)});
        }
    }
    if (spectrum.integral) running.back().y += flux.back().y * cross_section(flux.back().x);
    return {running};
}

/// The mean area over which straight tracks from all directions cross more than `chord` of a box
/// with a square top of side 1. For one direction that is minus the slope of the volume which the
/// box shares with a copy moved along the track. The mean over the azimuth has a closed form.
double area_beyond(double chord, double depth) {
    const double half_pi = std::acos(0.0);
    const auto over_azimuth = [&](double down) {
        const double across = std::sqrt(1 - down * down);
        const double shift = chord * across;
        const double first = shift > 1 ? std::acos(std::max(1 / shift, std::sqrt(0.5))) : 0;
        const double ones = half_pi - 2 * first;
        const double sums = 2 * (std::cos(first) - std::sin(first));
        const double products = std::cos(2 * first) / 2;
        return ((depth - chord * down) * across * (sums - 2 * shift * products) +
                down * (ones - shift * sums + shift * shift * products)) /
               half_pi;
    };
    // `down` is the cosine to the normal. These are its values where the track spans so much.
    const auto spanning = [&](double width) {
        return chord > width ? std::sqrt(1 - std::pow(width / chord, 2)) : 0;
    };
    const double steepest = chord > depth ? depth / chord : 1;
    const double flattest = std::min(spanning(std::sqrt(2.0)), steepest);
    const double middle = std::min(spanning(1), steepest);
    return gauss<double, 20>::integrate(over_azimuth, flattest, middle) +
           gauss<double, 20>::integrate(over_azimuth, middle, steepest);
}

/// Chords of that box, as multiples of its depth, each with the mean area that it stands for.
Curve chords_of(double depth) {
    constexpr double finest_ratio = 1.015;
    const double shortest = std::min(depth, 1.0);
    std::vector<double> ends{shortest / 1000, shortest / 4, depth, 1,
                             std::hypot(depth, std::sqrt(2.0))};
    std::sort(ends.begin(), ends.end());
    Curve chords;
    double from = 0;
    double area = area_beyond(0, depth);
    for (const double end : ends) {
        while (from < end) {
            const double to =
                from == 0 ? end : std::min(end, from * (from < shortest / 4 ? 1.1 : finest_ratio));
            const double rest = area_beyond(to, depth);
            chords.push_back({(from + to) / 2 / depth, std::max(0.0, area - rest)});
            from = to;
            area = rest;
        }
    }
    return chords;
}

}  // namespace

double Weibull::at(double x) const {
    return x > onset ? plateau * -std::expm1(-std::pow((x - onset) / width, power)) : 0;
}

double CrossSection::at(double x) const {
    if (const auto* weibull = std::get_if<Weibull>(&curve)) return weibull->at(x);
    const auto* points = std::get_if<Curve>(&curve);
    return points != nullptr ? value_at(*points, x) : plateau();
}

double CrossSection::onset() const {
    if (const auto* weibull = std::get_if<Weibull>(&curve)) return weibull->onset;
    double onset = 0;
    if (const auto* points = std::get_if<Curve>(&curve)) {
        onset = points->front().x;
        for (auto point = points->begin(); point != points->end() && point->y == 0; ++point)
            onset = point->x;
    }
    return onset;
}

double CrossSection::plateau() const {
    if (const auto* value = std::get_if<double>(&curve)) return *value;
    if (const auto* weibull = std::get_if<Weibull>(&curve)) return weibull->plateau;
    double highest = 0;
    for (const CurvePoint& point : std::get<Curve>(curve)) highest = std::max(highest, point.y);
    return highest;
}

double UpsetRate::share_below(double x) const {
    return per_bit_second() > 0 ? value_at(running, x) / per_bit_second() : 0;
}

double UpsetRate::x_at(double share) const {
    const double part = share * per_bit_second();
    const auto high =
        std::lower_bound(running.begin() + 1, running.end() - 1, part,
                         [](CurvePoint point, double wanted) { return point.y < wanted; });
    return high->y > high[-1].y ? between({high[-1].y, high[-1].x}, {high->y, high->x}, part)
                                : high->x;
}

UpsetRate folded_rate(const CrossSection& cross_section, const Spectrum& spectrum) {
    return fold([&](double x) { return cross_section.at(x); }, knots_of(cross_section), spectrum);
}

UpsetRate irpp_rate(const CrossSection& cross_section, const Spectrum& spectrum, double depth_um) {
    constexpr double um_per_cm = 1e4;
    const Curve chords = chords_of(depth_um / um_per_cm / std::sqrt(cross_section.plateau()));
    // Along a chord of c depths, an ion leaves the charge that one of c times its LET leaves head
    // on. So the mean over thresholds and chords is a cross-section too, and folds like any other.
    const auto from_all_directions = [&](double let) {
        double sum = 0;
        for (const auto& [length, area] : chords) sum += area * cross_section.at(let * length);
        return sum;
    };
    return fold(from_all_directions, {cross_section.onset()}, spectrum);
}

}  // namespace mbusim
