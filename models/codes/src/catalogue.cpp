#include <algorithm>
#include <array>
#include <string_view>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/catalogue.hpp>
#include <mbusim/codes/cost_scale.hpp>
#include <mbusim/codes/families/burst.hpp>
#include <mbusim/codes/families/clc.hpp>
#include <mbusim/codes/families/dected.hpp>
#include <mbusim/codes/families/dmc.hpp>
#include <mbusim/codes/families/hsiao.hpp>
#include <mbusim/codes/families/hvd.hpp>
#include <mbusim/codes/families/matrix.hpp>
#include <mbusim/codes/families/mrsc.hpp>
#include <mbusim/codes/families/opc.hpp>
#include <mbusim/codes/families/parity.hpp>
#include <mbusim/codes/families/parity3d.hpp>
#include <mbusim/codes/families/pbd.hpp>
#include <mbusim/codes/families/pcosa.hpp>
#include <mbusim/codes/families/pcosa_full.hpp>
#include <mbusim/codes/families/pcosa_large.hpp>
#include <mbusim/codes/families/reed_muller.hpp>
#include <mbusim/codes/families/tmr.hpp>
#include <mbusim/codes/families/unprotected.hpp>

#include "families/generated.hpp"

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
        (*cost)->delay_is_estimated = true;
        (*cost)->source = "estimate: as pcosa-64-16, since this upper bound has no circuit";
    }
    return costs;
}

KnownCosts catalogue_costs(std::string_view code) {
    return code == "pcosa-full-64-16" ? borrowed_from_pcosa() : tabled_costs(code);
}

}  // namespace

CostScale catalogue_cost_scale() {
    return osu018_scale;
}

void Catalogue::add(CodePtr code) {
    std::string name = code->name();
    const auto has_name = [&](const Entry& entry) { return same_word(entry.name, name); };
    if (const auto taken = std::find_if(entries_.begin(), entries_.end(), has_name);
        taken != entries_.end() && taken->generated) {
        entries_.erase(taken);
    } else if (taken != entries_.end()) {
        throw InputError("", "the catalogue already has a code " + quote(name),
                         "give yours another name");
    }
    entries_.push_back({std::move(name), [code = std::move(code)] { return code; }});
}

bool Catalogue::contains(std::string_view name) const {
    const auto generated = generates_ ? GeneratedName::of(name) : std::nullopt;
    return (generated && generated->exists()) ||
           std::any_of(entries_.begin(), entries_.end(),
                       [&](const Entry& entry) { return same_word(entry.name, name); });
}

CodePtr Catalogue::find(std::string_view name) const {
    for (const Entry& entry : entries_) {
        if (same_word(entry.name, name)) return entry.build();
    }
    if (const auto generated = generates_ ? GeneratedName::of(name) : std::nullopt)
        return generated->make();
    throw InputError("", "unknown code " + quote(name),
                     suggest(name, names(), "\"mbusim codes\" lists the catalogue"));
}

std::vector<std::string> Catalogue::names() const {
    std::vector<std::string> all;
    all.reserve(entries_.size());
    for (const Entry& entry : entries_) all.push_back(entry.name);
    return all;
}

Catalogue Catalogue::standard() {
    Catalogue catalogue;
    const auto ship = [&](const char* name, auto make, auto... arguments) {
        catalogue.entries_.push_back({name, [=]() -> CodePtr {
                                          const std::shared_ptr<Code> code = make(arguments...);
                                          code->set_known_costs(catalogue_costs(name));
                                          return code;
                                      }});
    };
    ship("none-8-8", make_unprotected, 8U);
    ship("none-16-16", make_unprotected, 16U);
    ship("none-32-32", make_unprotected, 32U);
    ship("none-64-64", make_unprotected, 64U);
    ship("parity-9-8", make_parity, 8U);
    ship("parity-17-16", make_parity, 16U);
    ship("parity-33-32", make_parity, 32U);
    ship("parity-65-64", make_parity, 64U);
    ship("secded-13-8", make_hsiao, 8U);
    ship("secded-22-16", make_hsiao, 16U);
    ship("secded-39-32", make_hsiao, 32U);
    ship("secded-72-64", make_hsiao, 64U);
    ship("secdaec-22-16", make_secdaec, 16U);
    ship("secdaec-39-32", make_secdaec, 32U);
    ship("secdaec-72-64", make_secdaec, 64U);
    ship("dected-45-32", make_dected, 32U);
    ship("dected-79-64", make_dected, 64U);
    ship("tmr-96-32", make_tmr, 32U);
    ship("clc-s-40-16", make_clc, ClcMode::standard, 4U, 4U);
    ship("clc-e-40-16", make_clc, ClcMode::extended, 4U, 4U);
    ship("clc-a-40-16", make_clc, ClcMode::adaptive, 4U, 4U);
    ship("clc-s-39-16", make_clc, ClcMode::standard, 2U, 8U);
    ship("clc-e-39-16", make_clc, ClcMode::extended, 2U, 8U);
    ship("clc-a-39-16", make_clc, ClcMode::adaptive, 2U, 8U);
    ship("clc-s-65-32", make_clc, ClcMode::standard, 4U, 8U);
    ship("clc-e-65-32", make_clc, ClcMode::extended, 4U, 8U);
    ship("clc-a-65-32", make_clc, ClcMode::adaptive, 4U, 8U);
    ship("mrsc-32-16", make_mrsc);
    ship("pcosa-64-16", make_pcosa);
    ship("pcosa-full-64-16", make_pcosa_full);
    ship("pcosa-256-121", make_pcosa_large, 11U);
    ship("pcosa-1024-676", make_pcosa_large, 26U);
    ship("bec3-23-16", make_bec3, 16U);
    ship("bec3-40-32", make_bec3, 32U);
    ship("bec3-73-64", make_bec3, 64U);
    ship("qaec-23-16", make_qaec, 16U);
    ship("qaec-40-32", make_qaec, 32U);
    ship("qaec-73-64", make_qaec, 64U);
    ship("opc1-132-64", make_opc, 1U);
    ship("opc2-130-64", make_opc, 2U);
    ship("opc3-108-64", make_opc, 3U);
    ship("opc4-98-64", make_opc, 4U);
    ship("matrix-32-16", make_matrix);
    ship("rm-32-16", make_reed_muller);
    ship("pbd-36-16", make_pbd);
    ship("dmc-68-32", make_dmc);
    ship("parity3d-95-64", make_parity3d, 8U);
    ship("parity3d-103-64", make_parity3d, 4U);
    ship("parity3d-131-64", make_parity3d, 2U);
    ship("hvd-110-64", make_hvd);

    catalogue.generates_ = true;
    for (const char* name :
         {"secded-137-128", "secded-266-256", "bch2-44-32", "bch3-50-32", "bch3-85-64", "rs4-40-32",
          "rs4-48-32", "rs8-80-64", "rs8-88-64", "ols2-32-16", "ols2-96-64"}) {
        ship(name, [name] { return GeneratedName::of(name).value().make(); });
        catalogue.entries_.back().generated = true;
    }
    return catalogue;
}

}  // namespace mbusim
