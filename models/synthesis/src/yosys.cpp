#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>

#include "tools.hpp"

namespace mbusim::synthesis {
namespace {

// ABC's default script also proves nodes equal, which takes minutes on wide trees of XORs.
// With -nocleanup its files stay in our folder, which goes away even after an error.
constexpr const char* mapping_script = R"(tee -q -o stage.txt log library
read_liberty -lib -nooverwrite -ignore_miss_func -ignore_miss_dir cells.lib
tee -q -o stage.txt log design
hierarchy -check -top {top}
{preparation}
synth -flatten -noabc -top {top}
check -assert
tee -q -o stage.txt log library
dfflibmap -liberty cells.lib
abc -nocleanup -liberty cells.lib -script +strash;dc2;&get,-n;&nf;&put;buffer;upsize;dnsize
tee -q -o stage.txt log design
rename -top netlist
splitnets
opt_clean -purge
tee -q -o statistics.txt stat -liberty cells.lib
write_verilog -noattr -noexpr -simple-lhs netlist.v
)";

// Synthesis takes an undriven wire as licence to drop the logic behind it, so look before it does.
constexpr const char* search_for_undriven_wires = R"(proc
flatten
opt_clean
logger -werror "has no driver"
check
)";

/// The rest of the last line that holds `label`, or nothing.
std::string_view after_last(std::string_view text, std::string_view label) {
    const std::size_t start = text.rfind(label);
    if (start == std::string_view::npos) return {};
    text.remove_prefix(start + label.size());
    return trim(take_line(text));
}

/// Yosys's error. That of `check` only counts the warnings before it, the last of which says more.
std::string complaint_in(std::string_view log) {
    std::string_view warning;
    while (!log.empty()) {
        const std::string_view line = take_line(log);
        if (starts_with(line, "Warning: ")) warning = after_last(line, "Warning: ");
        const std::size_t mark = line.find("ERROR: ");
        if (mark == std::string_view::npos) continue;
        if (line.find("check -assert") != std::string_view::npos) return std::string(warning);
        return fmt::format("{}{}", line.substr(0, mark), after_last(line, "ERROR: "));
    }
    return {};
}

void run_yosys(const std::vector<std::filesystem::path>& files, const std::string& script,
               const std::filesystem::path& folder) {
    write_file(folder / "script.ys", script, Flush::later);
    write_file(folder / "stage.txt", "design\n", Flush::later);
    std::vector<std::string> arguments{"-q", "-s", "script.ys", "-f", "verilog -sv"};
    arguments.insert(arguments.end(), files.begin(), files.end());
    const ProcessResult result = run_process(yosys, arguments, folder);
    if (result.status == 0) return;
    std::string complaint = complaint_in(result.err);
    complaint.erase(complaint.find_last_not_of(".:!") + 1);
    if (complaint.empty()) {
        throw std::runtime_error(
            fmt::format("yosys ended with status {}\n{}", result.status, result.err));
    }
    const bool in_library = starts_with(read_text_file(folder / "stage.txt"), "library");
    throw Rejection(in_library ? Rejection::Of::library : Rejection::Of::design,
                    "Yosys says: " + complaint);
}

std::vector<std::filesystem::path> absolute_paths(std::vector<std::filesystem::path> files) {
    for (std::filesystem::path& file : files) file = absolute(file);
    return files;
}

/// Yosys's own cells start with $. One that is left would count for no area and no delay.
void refuse_unmapped_cells(std::string_view statistics) {
    while (!statistics.empty()) {
        std::string_view line = take_line(statistics);
        const std::string_view type = take_word(line);
        if (!starts_with(type, "$")) continue;
        throw Rejection(Rejection::Of::design,
                        type.find("LATCH") != std::string_view::npos
                            ? "Yosys infers a latch"
                            : fmt::format("the library has no cell for Yosys's {}", type));
    }
}

double number_after(std::string_view text, std::string_view label) {
    double number = 0;
    std::istringstream(std::string(after_last(text, label))) >> number;
    return number;
}

}  // namespace

std::vector<std::string> list_top_modules(const std::vector<std::filesystem::path>& files,
                                          const std::filesystem::path& folder) {
    run_yosys(absolute_paths(files), "tee -q -o tops.txt ls * */t:* %M %d\n", folder);
    const std::string listing = read_text_file(folder / "tops.txt");
    std::vector<std::string> names;
    for (std::string_view rest = listing; !rest.empty();) {
        const std::string_view line = take_line(rest);
        if (starts_with(line, "  ")) names.emplace_back(trim(line));
    }
    return names;
}

void map_to_cells(const Design& design, const std::filesystem::path& folder, Netlist& netlist) {
    const auto is_plain = [](char letter) {
        return is_digit(letter) || letter == '_' || letter == '$' ||
               (lower_case(letter) >= 'a' && lower_case(letter) <= 'z');
    };
    if (design.top.empty() || !std::all_of(design.top.begin(), design.top.end(), is_plain)) {
        throw Rejection(Rejection::Of::design, "the top module's name is no plain identifier");
    }
    std::vector<std::filesystem::path> files = absolute_paths(design.files);
    if (!design.text.empty())
        write_file(folder / files.emplace_back("design.v"), design.text, Flush::later);
    std::string preparation;
    for (const std::string& port : design.unused_outputs) {
        preparation += fmt::format("delete -output {}/{}\n", design.top, port);
    }
    if (!design.files.empty()) preparation += search_for_undriven_wires;
    run_yosys(files,
              fmt::format(mapping_script, fmt::arg("top", design.top),
                          fmt::arg("preparation", preparation)),
              folder);

    const std::string statistics = read_text_file(folder / "statistics.txt");
    refuse_unmapped_cells(statistics);
    netlist.cells = static_cast<unsigned>(number_after(statistics, "Number of cells:"));
    netlist.area_um2 = number_after(statistics, "netlist':");
    if (netlist.cells != 0 && netlist.area_um2 == 0) {
        throw Rejection(Rejection::Of::library, "its cells have no area");
    }
}

}  // namespace mbusim::synthesis
