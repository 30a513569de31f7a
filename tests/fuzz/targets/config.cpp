// Configurations with their overrides, and code files.

#include <cctype>
#include <cstdio>

#include <mbusim/config/code_file.hpp>
#include <mbusim/config/settings.hpp>
#include <mbusim/text/words.hpp>

#include "target.hpp"

namespace mbusim::fuzz {
namespace {

/// A configuration names files, and none may lie outside the scratch folder. So a slash must follow
/// a letter or digit, as it does in a rate, and may not hide in an escape.
std::string confined(std::string_view input) {
    std::string text = "  \n";  // neither gzip nor UTF-16, which could hide one too
    char last = ' ';
    for (char letter : input) {
        if (letter == '/' && std::isalnum(static_cast<unsigned char>(last)) == 0) letter = '_';
        if (lower_case(letter) == 'f' && text.back() == '2' && text[text.size() - 2] == '0') {
            letter = 'e';
        }
        if (!is_blank(letter)) last = letter;
        text += letter;
    }
    return text;
}

void check_code(const SyndromeCode& code) {
    Bits data;
    data.flip(code.k() - 1);
    require(code.decode(code.encode(data)).data == data, "a code decodes what it encodes");
}

void check_experiment(const Settings& settings) {
    const Experiment experiment = settings.experiment();
    require(accepts([&] { to_text(resolved_config(experiment)); }), "an experiment resolves");
}

/// Lines that start with "--set " are overrides, and the others the file.
void read_settings(std::string_view text) {
    constexpr std::string_view flag = "--set ";
    std::string toml;
    std::vector<std::string> overrides;
    while (!text.empty()) {
        const std::string_view line = take_line(text);
        if (starts_with(line, flag)) {
            overrides.emplace_back(line.substr(flag.size()));
        } else {
            toml.append(line) += '\n';
        }
    }
    const Settings settings(saved("config.toml", toml), overrides);
    check_experiment(settings);
    std::vector<std::size_t> last_point;
    for (const SweepAxis& axis : settings.sweep_axes())
        last_point.push_back(axis.values.size() - 1);
    if (!last_point.empty()) check_experiment(settings.sweep_point(last_point));
}

/// Lays out the files that the seeds name, and gives their folder.
std::filesystem::path prepared_folder() {
    require(std::freopen("/dev/null", "r", stdin) != nullptr, "standard input is empty");
    saved("upsets.csv", "cycle,address,cells\n1,0,D0\n");
    saved("part.toml", "faults.sizes = [2, 1]\nfaults.observed = 3\n");
    saved("flux.csv", "energy (MeV),flux (/cm2/s)\n1,9\n1e3,0\n");
    saved("mine.toml", examples("configs/codes", {"hamming-7-4.toml"}).at(0));
    return std::filesystem::path(saved("base.toml", "seed = 2\n")).parent_path();
}

bool read_config(std::string_view input) {
    static const std::filesystem::path folder = prepared_folder();
    const bool names_a_file = input.find("h_file") != input.npos;
    const std::string code_file =
        saved("code.toml", names_a_file ? confined(input) : std::string(input));
    if (accepts([&] { check_code(*read_code_file(code_file).code); })) return true;

    // An override's paths start at the working folder.
    const std::filesystem::path before = std::filesystem::current_path();
    std::filesystem::current_path(folder);
    const bool is_read = accepts([&] { read_settings(confined(input)); });
    std::filesystem::current_path(before);
    return is_read;
}

std::vector<std::string> config_seeds() {
    auto seeds = examples("configs/codes", {"hamming-7-4.toml", "square-16-8.toml"});
    seeds.emplace_back(
        "h = [[1, 1, 0], '0 11']\ncorrect = []\ncheck_cells = [0, 1]\n[decoder]\ndelay_ns = 0.9\n"
        "basis = 'synthesised'\n[search]\nminimise = 'row'\nseed = 1\nsteps = 2\n");
    seeds.emplace_back("% Hamming\nH = [1 1 0 1 ...\n1 0 0; 1,0,1,1,0,1,0\n0 1.0 1 1 0 0 1];\n");
    seeds.emplace_back(
        "data_bits = 4\nmasks = [\"8'h0b\", '0xd', 0xe, \"8'b111_1111\"]\ncorrect_any = "
        "1\nsymbol_bits = 1\ncorrect_symbols = 1\n"
        "correct_cells = [[0]]\ndraw_columns = 4\ndetect = ['any:2', '101', ['#', '#']]\n");
    seeds.emplace_back(
        "extends = 'base.toml'\n[memory]\nsize = '1 MiB'\nword_bits = 64\nclock = '0.5 GHz'\n"
        "access_time = '3 ns'\nlayout = 'line'\ninterleave = 4\ncodewords_per_row = 0X40\n");
    seeds.emplace_back(
        "[ecc]\ncode = 'mine.toml'\npipelined = True\ndecode_cycles = 2\n[scrub]\nperiod = '1 s'\n"
        "--set memory.word_bits=8\n--set memory.image=upsets.csv\n");
    seeds.emplace_back(
        "[faults]\nrate = '4e-7 /bit/day'\nscript = \"upsets.csv\"\nacceleration = 1e9\n"
        "patterns = [{cells = ['##', '#.'], weight = 3}]\n"
        "[[mission.phase]]\nshare = '5%'\nname = \"\"\"belt\"\"\"\nsizes = [8, 1.000]\n");
    seeds.emplace_back(
        "[[workload]]\nkind = 'march'\n[[workload]]\nfile = 'upsets.csv'\nformat = 'din'\n"
        "--set workload.1.map=wrap\n--set workload.access_bytes=8 B\n");
    seeds.emplace_back(
        "[sweep]\n'ecc.code' = ['none', 'secded-39-32']\nmemory.interleave = [1, 2]\n"
        "--set workload=[{kind='hotspot', accesses=1e6}]\n--set faults.sizes=[80%, 20%]\n");
    seeds.emplace_back(
        "[faults]\nshapes = 'part.toml'\nsteps = [[0, 1, 5], [2, 1, "
        "1]]\n[[faults.source]]\nspectrum = 'flux.csv'\n"
        "cross_section = {onset = '3 MeV', width = '1e4 keV', power = 2, plateau = '1e-6 "
        "um2/bit'}\n"
        "[[mission.phase]]\nshare = 0.1\n[[mission.phase.source]]\nflux = '13 n/cm2/h'\n"
        "cross_section = '8e-14 cm^2'\n--set mission.phase.source.0.depth=1 um\n");
    seeds.emplace_back(
        R"({"version": "1", "config": {"seed": 2, "memory": {"image": null, "dmi": true},
            "faults": {"sizes": [1.5, 1], "region": [0, 64], "schedule": [["1 us", 2]]}}})");
    seeds.emplace_back(
        R"({"memory": {"word_bits": 32}, "ecc": {"decode_cycles": 1}, "scrub": {}, "workload": {},
            "faults": {"shapes": "part.toml", "sizes": [2, 1], "source": [{"rate": 0, "sizes": [2, 1]}]},
            "mission": {"phase": [{"share": 0.5, "sizes": [2, 1]}]}})");
    return seeds;
}

const Target config_target("config", read_config, config_seeds);

}  // namespace
}  // namespace mbusim::fuzz
