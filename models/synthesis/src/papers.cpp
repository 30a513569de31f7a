#include <mbusim/synthesis/papers.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <mbusim/base/input_error.hpp>

namespace mbusim {
namespace {

struct Quantity {
    const char* name;
    bool of_encoder;
    double Netlist::*figure;

    double of(const MeasuredCodec& codec, Netlist MeasuredCodec::*decoder) const {
        return (of_encoder ? codec.encoder : codec.*decoder).*figure;
    }
};

constexpr Quantity encoder_area{"encoder area", true, &Netlist::area_um2};
constexpr Quantity encoder_power{"encoder power", true, &Netlist::power_mw};
constexpr Quantity encoder_delay{"encoder delay", true, &Netlist::delay_ns};
constexpr Quantity decoder_area{"decoder area", false, &Netlist::area_um2};
constexpr Quantity decoder_delay{"decoder delay", false, &Netlist::delay_ns};

/// For each quantity, the code's figure over the least of its rivals' lies in this range.
struct StatedClaim {
    std::string claim;
    std::string code;
    std::vector<std::string> rivals;
    std::vector<Quantity> quantities;
    double least;
    double most;
};

std::vector<StatedClaim> stated_claims() {
    // "About" is taken as within a fifth.
    std::vector<StatedClaim> claims{
        {"CLC-A about as large as CLC-S", "clc-a-65-32", {"clc-s-65-32"}, {decoder_area}, 0.8, 1.2},
        {"CLC-A about half of CLC-E", "clc-a-65-32", {"clc-e-65-32"}, {decoder_area}, 0.4, 0.6},
        // The paper's own decoder takes more power than Matrix's, so that is no part of its claim.
        {"MRSC below Matrix, CLC and RM",
         "mrsc-32-16",
         {"matrix-32-16", "clc-s-40-16", "rm-32-16"},
         {encoder_area, encoder_power, encoder_delay, decoder_area, decoder_delay},
         0,
         1}};
    for (const std::string size : {"-23-16", "-40-32", "-73-64"}) {
        const std::string qaec = "qaec" + size;
        const std::string bec3 = "bec3" + size;
        claims.push_back(
            {"QAEC within 27% in area", qaec, {bec3}, {encoder_area, decoder_area}, 0, 1.27});
        claims.push_back({"QAEC within 10% in delay", qaec, {bec3}, {decoder_delay}, 0, 1.1});
    }
    claims.push_back({"OPC-4 the smallest of its group",
                      "opc4-98-64",
                      {"opc1-132-64", "opc2-130-64", "opc3-108-64", "parity3d-95-64",
                       "parity3d-103-64", "parity3d-131-64", "hvd-110-64"},
                      {encoder_area, decoder_area},
                      0,
                      1});
    return claims;
}

const MeasuredCodec& codec_named(const std::vector<MeasuredCodec>& codecs,
                                 const std::string& name) {
    for (const MeasuredCodec& codec : codecs) {
        if (codec.code->name() == name) return codec;
    }
    throw std::invalid_argument("the papers' claims need the costs of " + name);
}

CostClaim check_claim(const StatedClaim& stated, const Quantity& quantity,
                      const std::vector<MeasuredCodec>& codecs) {
    const auto figure = [&](const std::string& name, Netlist MeasuredCodec::*decoder) {
        return quantity.of(codec_named(codecs, name), decoder);
    };
    const std::string& rival = *std::min_element(
        stated.rivals.begin(), stated.rivals.end(), [&](const auto& one, const auto& other) {
            return figure(one, &MeasuredCodec::data_path) <
                   figure(other, &MeasuredCodec::data_path);
        });
    const auto ratio = [&](Netlist MeasuredCodec::*decoder) {
        return figure(stated.code, decoder) / figure(rival, decoder);
    };
    return {stated.claim,
            concat(quantity.name, ", ", stated.code, " / ", rival),
            stated.least,
            stated.most,
            ratio(&MeasuredCodec::data_path),
            ratio(&MeasuredCodec::decoder)};
}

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

std::vector<std::string> codes_costed_by_papers(const Catalogue& catalogue) {
    std::vector<std::string> in_claims;
    for (const StatedClaim& stated : stated_claims()) {
        in_claims.push_back(stated.code);
        in_claims.insert(in_claims.end(), stated.rivals.begin(), stated.rivals.end());
    }
    std::vector<std::string> names;
    for (const std::string& name : catalogue.names()) {
        if (catalogue.find(name)->cost().decoder.basis == CostBasis::published ||
            std::count(in_claims.begin(), in_claims.end(), name) != 0) {
            names.push_back(name);
        }
    }
    return names;
}

std::vector<CostClaim> check_cost_claims(const std::vector<MeasuredCodec>& codecs) {
    std::vector<CostClaim> claims;
    for (const StatedClaim& stated : stated_claims()) {
        for (const Quantity& quantity : stated.quantities) {
            claims.push_back(check_claim(stated, quantity, codecs));
        }
    }
    return claims;
}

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
