#include "cost_tables.hpp"

#include <array>

#include <mbusim/codes/cost_scale.hpp>

namespace mbusim {
namespace {

struct PublishedCost {
    std::string_view code;
    KnownCost KnownCosts::*circuit;
    double area_um2;
    double power_mw;
    double delay_ns;
    const char* source;
};

constexpr auto encoder = &KnownCosts::encoder;
constexpr auto decoder = &KnownCosts::decoder;

constexpr std::array<PublishedCost, 19> published_costs{{
    {"pcosa-64-16", encoder, 528, 0.043, 0.43, "PCoSA paper, table 4"},
    {"pcosa-64-16", decoder, 10051, 0.848, 1.91, "PCoSA paper, table 4"},
    {"pbd-36-16", encoder, 154, 0.010, 0.13, "PCoSA paper, table 4"},
    {"pbd-36-16", decoder, 415, 0.031, 0.60, "PCoSA paper, table 4"},
    {"mrsc-32-16", encoder, 251, 0.009, 0.14, "MRSC paper, table 2"},
    {"mrsc-32-16", decoder, 931, 0.065, 1.055, "MRSC paper, table 3"},
    {"matrix-32-16", encoder, 298, 0.010, 0.15, "MRSC paper, table 2"},
    {"matrix-32-16", decoder, 1210, 0.059, 1.264, "MRSC paper, table 3"},
    {"rm-32-16", encoder, 504, 0.037, 0.74, "MRSC paper, table 2"},
    {"rm-32-16", decoder, 4312, 0.737, 2.124, "MRSC paper, table 3"},
    // The three CLC modes differ only in their decoders.
    {"clc-s-40-16", encoder, 435, 0.024, 0.35, "MRSC paper, table 2"},
    {"clc-e-40-16", encoder, 435, 0.024, 0.35, "MRSC paper, table 2"},
    {"clc-a-40-16", encoder, 435, 0.024, 0.35, "MRSC paper, table 2"},
    {"clc-s-40-16", decoder, 1351, 0.076, 1.326, "MRSC paper, table 3"},
    {"clc-s-39-16", decoder, 1194, 0.085, 1.37, "CLC-A paper, table 2"},
    {"clc-e-39-16", decoder, 2612, 0.268, 2.55, "CLC-A paper, table 2"},
    {"clc-s-65-32", decoder, 2403, 0.362, 1.4, "CLC-A paper, table 3"},
    {"clc-a-65-32", decoder, 2463, 0.423, 2.0, "CLC-A paper, table 3"},
    {"clc-e-65-32", decoder, 5283, 1.040, 2.7, "CLC-A paper, table 3"},
}};

struct SynthesisedCosts {
    struct Figures {
        double area_um2;
        double power_mw;
        double delay_ns;

        CircuitCost cost() const {
            return {area_um2, power_mw, delay_ns, CostBasis::synthesised,
                    "synthesised with osu018_stdcells.lib, scaled to 65 nm"};
        }
    };

    std::string_view code;
    Figures encoder;
    Figures decoder;
};

#include "synthesised_costs.inc"

KnownCosts tabled_costs(std::string_view code) {
    KnownCosts costs;
    for (const PublishedCost& row : published_costs) {
        if (row.code != code) continue;
        (costs.*row.circuit).stated = {row.area_um2, row.power_mw, row.delay_ns,
                                       CostBasis::published, row.source};
    }
    for (const SynthesisedCosts& row : synthesised_costs) {
        if (row.code != code) continue;
        costs.encoder.synthesised = row.encoder.cost();
        costs.decoder.synthesised = row.decoder.cost();
    }
    return costs;
}

/// pcosa-full-64-16 has no circuit. A count of gates would make it look cheaper than the weaker
/// decoder of the same cells, so it borrows that one's figures.
KnownCosts borrowed_from_pcosa() {
    KnownCosts costs = tabled_costs("pcosa-64-16");
    for (std::optional<CircuitCost>* cost : {&costs.encoder.stated, &costs.encoder.synthesised,
                                             &costs.decoder.stated, &costs.decoder.synthesised}) {
        if (!cost->has_value()) continue;
        (*cost)->basis = CostBasis::estimated;
        (*cost)->source = "estimate: as pcosa-64-16, since this upper bound has no circuit";
    }
    return costs;
}

}  // namespace

KnownCosts catalogue_costs(std::string_view code) {
    return code == "pcosa-full-64-16" ? borrowed_from_pcosa() : tabled_costs(code);
}

CostScale catalogue_cost_scale() {
    return osu018_scale;
}

}  // namespace mbusim
