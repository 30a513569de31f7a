#include <cmath>
#include <functional>
#include <iomanip>

#include <mbusim/base/input_error.hpp>
#include <mbusim/config/settings.hpp>
#include <mbusim/memory/memory_plan.hpp>

#include "harness/command.hpp"
#include "harness/saved_ways.hpp"

namespace mbusim::test {
namespace {

using testing::HasSubstr;

const double pi = std::acos(-1.0);
constexpr const char* proton_curve =
    "{onset='30 MeV', width='10 MeV', power=1, plateau='1e-11 cm2/bit'}";
constexpr const char* ion_curve =
    "{onset='2 MeV cm2/mg', width='1e-4 MeV cm2/mg', power=1, plateau='4 um2'}";

/// A file as CREME96 lays it out, with one block of values for each of `blocks` elements.
std::string creme96(const char* name, double least, double most, int first_element, int blocks,
                    const std::function<double(double)>& flux) {
    constexpr int bins = 602;
    std::ostringstream text;
    text << "  2 " << name << "   200 4\r\n %Made up\r\n %for a test\r\n " << std::scientific
         << std::uppercase << std::setprecision(4) << least << ' ' << most << ' ' << bins << ' '
         << first_element << ' ' << first_element + blocks - 1 << "  SILICON\r\n";
    for (int block = 0; block < blocks; ++block) {
        for (int bin = 0; bin < bins; ++bin) {
            text << (bin % 6 == 0 ? "\r\n " : "  ")
                 << (1 + block) * flux(least * std::pow(most / least, bin / (bins - 1.0)));
        }
        text << "\r\n";
    }
    return text.str();
}

class Rate : public CommandTest {
protected:
    Rate() {
        folder.write("orbit.tfx", protons);
        folder.write("orbit.let", creme96("orbit.LET", 1, 1e5, 2, 1,
                                          [](double let) { return 1e6 / let / let; }));
    }

    void source(const std::string& spectrum, const std::string& cross_section,
                const std::string& more = "") const {
        folder.write("a.toml", concat("[[faults.source]]\nspectrum = '", spectrum,
                                      "'\ncross_section = ", cross_section, '\n', more));
    }
    double rate() const { return json_of("rate a.toml")["sources"][0]["upsets_per_bit_second"]; }
    std::string warnings() const { return json_of("rate a.toml")["warnings"].dump(); }

    const std::string protons = creme96(
        "orbit.TFX", 0.1, 1e4, 1, 2, [](double energy) { return 1e3 * std::exp(-energy / 200); });
};

TEST_F(Rate, ProtonsFoldWithTheFirstBlockOfACreme96File) {
    source("orbit.tfx", proton_curve, "particle = 'proton'");
    const double exact =
        4e-4 * pi * 1e3 * 1e-11 * std::exp(-30.0 / 200) * (200 - 1 / (1.0 / 200 + 1.0 / 10));
    EXPECT_NEAR(rate() / exact, 1, 2e-4);
    EXPECT_EQ(warnings(), "[]");
    // Far above the onset the curve is level, so the tail is that of the spectrum.
    EXPECT_NEAR(json_of("rate a.toml")["sources"][0]["comes_from"]["p95"],
                30 + 200 * std::log(20 * 1.05), 1);

    folder.write("renamed.txt", protons);
    source("renamed.txt", proton_curve);
    EXPECT_NEAR(rate() / exact, 1, 2e-4);
}

TEST_F(Rate, IonsMeetTheMomentsOfTheChords) {
    // For any convex body, the mean chord is 4V/S and the mean of its fourth power 12 V^2 / (pi S).
    // An integral flux of LET^-k therefore gives a closed form for k = 1 and 4, at one threshold.
    for (const double depth : {0.02, 1.0, 2.0, 9.0}) {
        const double volume = 4 * depth;
        const double surface = 8 + 8 * depth;
        for (const auto& [k, moment] :
             {std::pair{1, 4 * volume / surface}, {4, 12 * volume * volume / pi / surface}}) {
            std::string table = "LET (MeV cm2/mg),flux (/cm2/s/sr)\n";
            for (const double let : {1e-3, 1.0, 3e3})
                table += concat(let, ',', std::setprecision(12), std::pow(let, -k), '\n');
            folder.write("ions.csv", table);
            source("ions.csv", ion_curve, concat("depth = '", depth, " um'"));
            EXPECT_NEAR(rate() / (pi * surface * 1e-8 * moment / std::pow(2.0001 * depth, k)), 1,
                        3e-3)
                << depth << ' ' << k;
        }
    }
}

TEST_F(Rate, EveryFormOfOneIonSpectrumGivesOneRate) {
    const std::string curve =
        "{onset='0.5 MeV-cm^2/mg', width='8000 MeV cm2/g', power=1.5, plateau='2e-7 cm²'}";
    source("orbit.let", curve, "depth = '1 µm'");
    const double from_integral = rate();
    folder.write("orbit.dlt", creme96("orbit.DLT", 1, 1e6, 2, 1,
                                      [](double let) { return 2e6 / let / let / let; }));
    folder.write("grams.csv",
                 "LET [MeV/(g/cm2)];dF/dL [m^-2 s^-1 sr^-1 (MeV cm2/g)^-1]\n1;2e6\n1e6;2e-12\n");
    folder.write("days.csv",
                 concat("Integral flux (ions per cm2 per day)\tLET_MeV_cm2_mg\n",
                        4e-4 * pi * 86400e-4, "\t100\n", 4e-4 * pi * 86400e6, "\t0.001\n"));
    folder.write("spaces.csv", "LET (MeV cm2/g)   Flux (m-2 s-1 sr-1)\n1   1e6\n1e5   1e-4\n");
    for (const char* file : {"orbit.dlt", "spaces.csv", "grams.csv", "days.csv"}) {
        source(file, curve, "depth = '1000 nm'");
        EXPECT_NEAR(rate() / from_integral, 1, 3e-3) << file;
    }
}

TEST_F(Rate, MeasuredPointsAreJoinedOnLogAxesAndStayLevel) {
    folder.write("flux.csv", "energy (keV),integral flux (n/cm2/h)\n1000,3600\n1e7,3.6e-5\n");
    const std::string table = "energy_MeV,sigma_um2_per_Mbit\n100,104.8576\n10,10.48576\n";
    source("flux.csv", "'sigma.csv'", "particle = 'neutron'");
    for (const auto& [way, bytes] : ways_to_save_table(table)) {
        folder.write("sigma.csv", bytes);
        // 1e-14 E cm2 times 2 / E^3 from 10 to 100 MeV, and 1e-12 cm2 for the 1e-4 above.
        EXPECT_NEAR(rate() / (2e-14 * (0.1 - 0.01) + 1e-16), 1, 1e-6) << way;
    }
    EXPECT_THAT(warnings(), HasSubstr("stops at 10 MeV, where it is still high"));

    folder.write("sigma.csv",
                 "Energy (MeV);Fluence "
                 "(cm-2);Upsets;Bits\n9,999;1,00E+11;0;100\n10;1E+11;2;100\n10;3E+11;2;100\n100;1E+"
                 "11;10;100\n");
    expect_refused("rate a.toml", "sigma.csv:2: energy or LET: \"9,999\" has a comma");
    folder.write("sigma.csv",
                 "Energy (MeV);Fluence "
                 "(cm-2);Upsets;Bits\n9,9999;1,00E+11;0;100\n10;1E+11;2;100\n10;3E+11;2;100\n100;"
                 "1E+11;10;100\n");
    EXPECT_NEAR(rate() / 1.9e-15, 1, 1e-4);
    EXPECT_EQ(warnings(), "[]");
}

TEST_F(Rate, AFluxOrARateNeedsNoSpectrum) {
    folder.write("a.toml",
                 "[faults]\nrate = '100 FIT/Mbit'\nsizes = [1, 1]\n"
                 "[[faults.source]]\nname = 'neutrons'\nflux = '13 /cm2/h'\ncross_section = '8e-14 "
                 "cm2/bit'\n"
                 "[[faults.source]]\nrate = '1e-6 /bit/day'\nsizes = [0, 0, 1]\n"
                 "[[mission.phase]]\nname = 'flight'\nshare = 0.1\nrate = "
                 "0\n[[mission.phase.source]]\nname = 'aloft'\nrate = '2 FIT/Mbit'\nsizes = [1]\n");
    const nlohmann::json sources = json_of("rate a.toml")["sources"];
    ASSERT_EQ(sources.size(), 4U);
    // A cross-section counts upsets, and a rate by default strikes.
    EXPECT_NEAR(sources[0]["fit_per_mbit"], 13 * 8e-14 * 1e9 * (1 << 20), 1e-6);
    EXPECT_NEAR(sources[1]["upsets_per_bit_day"], 3e-6, 1e-15);
    EXPECT_NEAR(sources[2]["fit_per_mbit"], 150, 1e-9);
    EXPECT_EQ(sources[3]["phase"], "flight");
    EXPECT_NEAR(
        json_of("rate a.toml --set mission.phase.0.source.0.rate=5FIT/Mbit")["sources"][3]
                                                                            ["fit_per_mbit"],
        5, 1e-9);
    EXPECT_NEAR(
        json_of("rate a.toml --set faults.source.0.rate=5FIT/Mbit")["sources"][0]["fit_per_mbit"],
        5, 1e-9);
    EXPECT_THAT(run("rate a.toml --set faults.rate=0").err,
                HasSubstr("comes on top of the sources"));
    expect_refused("rate a.toml --set faults.source.2.rate=0", "numbered 0 to 1");
    expect_refused("rate a.toml --set faults.source.name=x", "another source is named");
}

TEST_F(Rate, ASourceKeepsItsShapesAndItsCountingUnderPhasesAndOverrides) {
    folder.write("a.toml",
                 "[faults]\nsizes = [0, 0, 0, 1]\n[[faults.source]]\nflux = '1 "
                 "/cm2/day'\ncross_section = '8.e-14 cm2'\n"
                 "[[mission.phase]]\nshare = 0.1\nrate = '1 FIT/Mbit'\nsizes = [1]\n");
    const auto daily = [&](const std::string& keys, int source = 0) -> double {
        return json_of("rate a.toml " + keys)["sources"][source]["upsets_per_bit_day"];
    };
    EXPECT_EQ(json_of("rate a.toml")["sources"][1]["mean_cells"], 4);
    EXPECT_NEAR(daily("--set faults.source.rate=2e-13/bit/day"), 2e-13, 1e-22);
    EXPECT_NEAR(daily("--set faults.source.rate_counts=strikes"), 32e-14, 1e-22);
    expect_refused(
        "rate a.toml --set faults.source.rate=1/bit/day --set faults.source.flux=2/cm2/h",
        "gives another rate");
    expect_refused("rate a.toml --set faults.source.flux=2million_neutrons/cm2/h",
                   "because of \"million\"");
    EXPECT_THAT(run("rate a.toml --set mission.phase.rate=0").err, HasSubstr("keeps the sources"));
    EXPECT_EQ(json_of("coverage --config a.toml --flips 2 --samples 10")["model"], "cluster");

    folder.write("cold.csv", "energy (meV),flux (/cm2/s)\n10,1\n100,0\n");
    source("cold.csv", "'1e-14 cm2'");
    EXPECT_LT(json_of("rate a.toml")["sources"][0]["comes_from"]["p95"], 1e-7);
}

TEST_F(Rate, WhatDoesNotFitTogetherIsRefusedWithItsCause) {
    const auto refused = [&](const std::string& spectrum, const std::string& curve,
                             const std::string& more, const std::string& cause) {
        source(spectrum, curve, more);
        expect_refused("rate a.toml", cause);
        expect_refused("lifetime a.toml", "a.toml:");
    };
    refused("orbit.tfx", "8e-14", "",
            "a.toml:3: faults.source.0.cross_section: the cross-section \"8e-14\" has no unit");
    refused("orbit.tfx", "'8e-14 cm2/device'", "", "for a whole device");
    refused("orbit.tfx", "'8e-14 cm2/byte'", "", "because of \"byte\"");
    refused("orbit.tfx", ion_curve, "",
            "the cross-section is against LET, as for ions, but the spectrum is against energy");
    refused("orbit.let", proton_curve, "particle = 'ion'", "the cross-section is against energy");
    refused("orbit.tfx", proton_curve, "particle = 'ion'",
            "particle: the cross-section is against energy");
    refused("orbit.tfx", proton_curve, "particle = 'neutron'", "has no neutrons");
    refused("orbit.tfx", proton_curve, "rate = '1 FIT/Mbit'", "gives another rate");
    refused("orbit.tfx", proton_curve, "flux = '1 /cm2/s'", "it contradicts spectrum");
    refused("orbit.let", "'1e-7 cm2'", "", "one value does not say which ions");
    refused("orbit.let",
            "{onset='500 MeV cm2/mg', width='3e4 MeV cm2/mg', power=1, plateau='1 um2'}", "",
            "so the unit is wrong");
    refused("orbit.let", "{onset='0.5 MeV cm2/g', width='30 MeV cm2/g', power=1, plateau='1 um2'}",
            "", "so the unit is wrong");
    refused("orbit.let", "{onset='0.5 keV/um', width='30 keV/um', power=1, plateau='1 um2'}", "",
            "onset: \"0.5 keV/um\" has the wrong unit");
    refused("orbit.let", "{onset='1 MeV cm2/mg', power=1, plateau='1 um2'}", "", "has no width");

    const auto table_refused = [&](const std::string& table, const std::string& curve,
                                   const std::string& cause) {
        folder.write("flux.csv", table);
        refused("flux.csv", curve, "", cause);
    };
    table_refused("energy (MeV),flux (/cm2/s/MeV)\n1,5\n10,1\n", proton_curve,
                  "it runs from 1 to 10 MeV, and misses the range");
    table_refused("energy (MeV),flux\n1,5\n100,1\n", proton_curve,
                  "flux.csv:1: the flux \"flux\" has no unit");
    table_refused("energy (MeV),flux (1e3 /cm2/s)\n1,5\n100,1\n", proton_curve,
                  "because of a number");
    table_refused("energy (MeV),flux (/cm2/s/MeV)\n0.5,5\n100,6\n2.000,1\n", proton_curve,
                  "out of order");
    table_refused("energy (MeV),flux x1e3 (/cm2/s)\n1,5\n100,1\n", proton_curve,
                  "because of a number");
    table_refused("energy (MeV),group flux (/cm2/s)\n1,5\n100,1\n", proton_curve,
                  "the flux of each bin");
    table_refused("energy (MeV),flux (/cm2/s)\n1,5\n100,6\n", proton_curve,
                  "the flux rises at 100 MeV");
    table_refused("energy (MeV),differential flux (/cm2/s)\n1,5\n100,1\n", proton_curve,
                  "disagree");
    table_refused("LET (MeV cm2/mg),flux (/cm2/s)\n1,5\n1e5,1e-9\n", ion_curve,
                  "no ion reaches an LET of 100000");
    table_refused("LET (MeV cm2/g),flux (/cm2/s)\n0.001,5\n100,1e-9\n", ion_curve,
                  "no higher than 0.1");
    table_refused("energy (MeV),flux (/cm2/s/MeV)\n1,5e-4\n50,3e-5\n100,1.2", proton_curve,
                  "as if the file were cut off");
    folder.write("sigma.csv", "energy (MeV),sigma\n1,1e-14\n");
    refused("orbit.tfx", "'sigma.csv'", "", "sigma.csv:1: the cross-section \"sigma\" has no unit");
}

TEST_F(Rate, ACreme96FileThatIsCutOffAnywhereIsRefused) {
    source("orbit.tfx", proton_curve);
    for (const std::size_t kept : {std::size_t{40}, std::size_t{2000}, protons.size() * 3 / 4,
                                   protons.size() - 3, protons.size() - 5, protons.size() - 8}) {
        folder.write("orbit.tfx", protons.substr(0, kept));
        expect_refused("rate a.toml", "cut off");
    }
}

TEST_F(Rate, WhatMayMisleadIsWarnedOf) {
    folder.write("flux.csv", "energy (MeV),flux (/cm2/s/MeV)\n40,5\n60,4\n");
    source("flux.csv", proton_curve);
    EXPECT_THAT(warnings(),
                testing::AllOf(HasSubstr("starts at 40 MeV"), HasSubstr("ends at 60 MeV")));
    folder.write("orbit.let",
                 creme96("orbit.LET", 1, 1e5, 1, 1, [](double let) { return 1e6 / let / let; }));
    source("orbit.let", ion_curve);
    EXPECT_THAT(warnings(),
                testing::AllOf(HasSubstr("counts protons as ions"), HasSubstr("taken to be 1 um")));
    EXPECT_THAT(run("run a.toml").err, HasSubstr("counts protons as ions"));
}

TEST_F(Rate, AFitGivesBackTheCurveOfItsPointsInAFormThatASourceTakes) {
    std::string sigmas = "LET (MeV cm2/mg),cross-section (cm2/bit)\n";
    std::string counts = "effective LET (MeV cm2/mg),counts,fluence (ions/cm2)\n";
    for (const double let : {1.0, 2.0, 3.0, 5.0, 9.0, 16.0, 30.0, 45.0, 60.0}) {
        const double sigma = let < 1.5 ? 0 : -3e-8 * std::expm1(-std::pow((let - 1.5) / 14, 1.7));
        sigmas += concat(let, ',', sigma, '\n');
        counts += concat(let, ',', std::lround(sigma * 1e7 * 1e6), ",1e7\n");
    }
    folder.write("sigmas.csv", sigmas);
    folder.write("counts.csv", counts);
    for (const char* line : {"rate --fit sigmas.csv", "rate --fit counts.csv --bits 1e6"}) {
        const nlohmann::json document = json_of(line);
        for (const auto& [name, value] :
             {std::pair{"onset", 1.5}, {"width", 14}, {"power", 1.7}, {"plateau", 3e-8}}) {
            EXPECT_NEAR(document["fit"][name].get<double>() / value, 1, 2e-3)
                << line << ' ' << name;
        }
        EXPECT_TRUE(document["warnings"].empty());
    }
    EXPECT_THAT(run("rate --fit counts.csv").err, HasSubstr("for the whole device"));
    folder.write("device.csv",
                 "LET (MeV cm2/mg),tilt (deg),sigma "
                 "(cm2)\n1,0,0.01\n3,0,0.2\n9,45,0.6\n30,0,0.8\n60,0,0.8\n");
    EXPECT_THAT(
        run("rate --fit device.csv").err,
        testing::AllOf(HasSubstr("far more than"), HasSubstr("device.csv:4: the run is tilted")));
    EXPECT_NEAR(json_of("rate --fit device.csv --bits 4Mbit")["fit"]["plateau"], 0.8 / (1 << 22),
                1e-8);
    const std::string printed = run("rate --fit sigmas.csv").out;
    source("orbit.let", printed.substr(printed.find('{')));
    const double fitted = rate();
    source("orbit.let",
           "{onset='1.5 MeV cm2/mg', width='14 MeV cm2/mg', power=1.7, plateau='3 um2'}");
    EXPECT_NEAR(fitted / rate(), 1, 2e-3);

    folder.write("sigmas.csv",
                 "energy (MeV),sigma (cm2/bit)\n1,1e-9\n2,1e-11\n5,7e-14\n40,1e-13\n100,9e-14\n");
    EXPECT_THAT(run("rate --fit sigmas.csv").err,
                testing::AllOf(HasSubstr("still high"), HasSubstr("no Weibull curve fits")));
    folder.write("sigmas.csv", "energy (MeV),sigma (cm2/bit)\n1,0\n2,1e-14\n");
    expect_refused("rate --fit sigmas.csv", "four parameters");
}

TEST_F(Rate, ASweepFollowsTheContentsOfASpectrumAndNotItsFolder) {
    source("orbit.tfx", proton_curve, "[sweep]\n'faults.source.0.sizes' = [[1], [1, 1]]");
    const auto results = [&](const std::string& config) {
        EXPECT_EQ(run("sweep " + config + " --only lifetime --out out").status, 0);
        return contents_of(folder.path() / "out/results.csv");
    };
    const std::string before = results("a.toml");
    EXPECT_EQ(results((folder.path() / "a.toml").string()), before);
    folder.write("orbit.tfx", creme96("orbit.TFX", 0.1, 1e4, 1, 1,
                                      [](double energy) { return 2e3 * std::exp(-energy / 200); }));
    EXPECT_NE(results("a.toml"), before);
}

TEST_F(Rate, EveryCommandAndAPlatformMeetAllSources) {
    const std::string path = folder.write("a.toml",
                                          "ecc.code = 'secded-39-32'\nfaults.acceleration = 100\n"
                                          "[[faults.source]]\nname = 'rows'\nrate = '0.01 "
                                          "/bit/s'\nsizes = [0, 1]\nsteps = [[2, 0, 1]]\n"
                                          "[[faults.source]]\nname = 'columns'\nrate = '0.03 "
                                          "/bit/s'\npatterns = [{cells = ['#', '#', '#']}]\n");
    EXPECT_NEAR(MemoryPlan(load_memory_config(path)).simulated_strikes_per_second, 4 * 39 * 16384,
                1e-3);

    const nlohmann::json simulated = json_of("run a.toml");
    const double strikes = simulated["strikes"];
    EXPECT_NEAR(strikes / simulated["seconds"].get<double>() / (4 * 39 * 16384), 1, 0.1);
    EXPECT_NEAR(simulated["flipped_cells"].get<double>() / strikes, 2.75, 0.05);
    // Only the pairs defeat it, unless they lie across two words.
    const nlohmann::json mix = json_of("coverage --config a.toml --samples 2e4")["mixes"][0];
    EXPECT_NEAR(mix["uncorrectable"].get<double>() / 2e4, 0.25 * 37 / 39, 0.01);
    const nlohmann::json sources = json_of("lifetime a.toml --set mission.duration=1us")["sources"];
    EXPECT_EQ(sources[0]["name"], "rows");
    EXPECT_GT(sources[0]["share"], 0.999);
}

TEST_F(Rate, TheExampleOrbitHasItsPublishedRatesAndNoDoubts) {
    const nlohmann::json document =
        json_of("rate " + source_path("configs/radiation/polar-orbit.toml").string());
    std::size_t number = 0;
    for (const double daily : {1.07e-6, 4.65e-6, 3.4e-7}) {
        EXPECT_NEAR(document["sources"][number++]["upsets_per_bit_day"].get<double>() / daily, 1,
                    0.02);
    }
    EXPECT_TRUE(document["warnings"].empty());
}

}  // namespace
}  // namespace mbusim::test
