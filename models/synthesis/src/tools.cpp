#include "tools.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim::synthesis {
namespace {

// ABC's default script also proves nodes equal, which takes minutes on wide trees of XORs.
// With -nocleanup its files stay in our folder, which goes away even after an error.
constexpr const char* mapping_script = R"(tee -q -o stage.txt log library
read_liberty -lib -nooverwrite -ignore_miss_func -ignore_miss_dir library/all.lib
tee -q -o stage.txt log design
hierarchy -check -top {top}
delete t:$print t:$check
{preparation}
synth -flatten -noabc -top {top}
check -assert
json -o latches.json t:$_DLATCH* t:$_SR_* %u %co:+[Q]
tee -q -o stage.txt log library
dfflibmap -liberty library/all.lib
abc -nocleanup -liberty library/all.lib -script +strash;dc2;&get,-n;&nf;&put;buffer;upsize;dnsize
tee -q -o stage.txt log design
rename -top netlist
splitnets
opt_clean -purge
json -o netlist.json netlist/t:*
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

/// The modules of a design that Yosys has written as JSON.
nlohmann::json modules_in(const std::filesystem::path& file) {
    return nlohmann::json::parse(std::ifstream(file)).at("modules");
}

void refuse_latches(const nlohmann::json& latches) {
    std::vector<std::string> signals;
    for (const nlohmann::json& module : latches) {
        for (const auto& net : module.at("netnames").items()) {
            if (net.value().at("hide_name") == 0) signals.push_back(quote(net.key()));
        }
    }
    if (latches.empty()) return;
    throw Rejection(Rejection::Of::design,
                    fmt::format("Yosys infers a latch{}{}", signals.empty() ? "" : " for ",
                                fmt::join(signals, ", ")));
}

void run_yosys(const std::vector<std::filesystem::path>& files, const std::string& script,
               const std::filesystem::path& folder) {
    write_file(folder / "script.ys", script, Flush::later);
    write_file(folder / "stage.txt", "design\n", Flush::later);
    std::vector<std::string> arguments{"-q", "-s", "script.ys", "-f", "verilog -sv"};
    arguments.insert(arguments.end(), files.begin(), files.end());
    const ProcessResult result = run_process(yosys, arguments, folder);
    // Depending on its version and the library, Yosys maps a latch, leaves it or fails on it.
    if (exists(folder / "latches.json")) refuse_latches(modules_in(folder / "latches.json"));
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

/// A cell that is not the library's would count for no area and no delay.
double area_of_cell(const std::string& type, const CellLibrary& library) {
    const auto cell = library.areas_um2.find(type);
    if (cell != library.areas_um2.end()) {
        if (const std::optional<double>& area = cell->second) return *area;
        throw Rejection(Rejection::Of::library, "its cell " + quote(type) + " has no area");
    }
    if (starts_with(type, "$")) {
        throw Rejection(Rejection::Of::library, "the library has no cell for Yosys's " + type);
    }
    throw Rejection(Rejection::Of::design, "the module " + quote(type) + " is an empty black box");
}

// OpenSTA carries on after an error and still exits with 0, so the script reports how it ended.
constexpr const char* analysis_script = R"(
proc constrain {clocks period_ns} {
    create_clock -name clock -period $period_ns $clocks
    foreach port [all_inputs] {
        if {$port ni $clocks} { set_input_delay -clock clock 0 $port }
    }
    set_output_delay -clock clock 0 [all_outputs]
}

proc clock_ports {} {
    if {[all_registers] eq ""} { return {} }
    set clocks {}
    set clocked 0
    foreach port [all_inputs] {
        create_clock -name clock -period 10 $port
        set reached [llength [all_registers -clock clock]]
        if {$reached > 0} { lappend clocks $port }
        incr clocked $reached
    }
    if {$clocked != [llength [all_registers]]} {
        error "a flip-flop is not clocked by exactly one input port"
    }
    return $clocks
}

set stage library
if {[catch {
    foreach part [lsort -dictionary [glob library/part*.lib]] {
        if {![read_liberty $part]} { error "it cannot read the library" }
    }
    set stage design
    read_verilog netlist.v
    if {![link_design netlist]} { error "it cannot link the netlist" }
    set_cmd_units -time ns
    if {[all_registers -level_sensitive] ne ""} { error "the design instantiates a latch" }
    set clocks [clock_ports]

    # With next to no period, the slack is the delay, whichever edges a path lies between.
    constrain $clocks 0.0001
    set delay_ns [expr {max(0.0001 - [worst_slack -max], 0)}]

    constrain $clocks 10
    # Activity that OpenSTA propagates from the inputs is erratic, and fits the papers far worse.
    set_power_activity -global -activity 0.5
    # OpenSTA 3 calls a corner a scene.
    set corner [expr {[info commands sta::cmd_scene] ne "" ? [sta::cmd_scene] : [sta::cmd_corner]}]
    set watts [lindex [sta::design_power $corner] 3]
    puts "measured $delay_ns $watts [llength [all_registers]]"
} complaint]} {
    puts "$stage $complaint"
}
)";

}  // namespace

void write_library(const CellLibrary& library, const std::filesystem::path& folder) {
    write_file(folder / "all.lib", library.for_mapping, Flush::later);
    for (std::size_t index = 0; index < library.texts.size(); ++index) {
        write_file(folder / fmt::format("part{}.lib", index), library.texts[index], Flush::later);
    }
}

std::vector<std::string> list_top_modules(const std::vector<std::filesystem::path>& files,
                                          const std::filesystem::path& folder) {
    run_yosys(absolute_paths(files), "delete p:*\nwrite_json design.json\n", folder);
    const nlohmann::json modules = modules_in(folder / "design.json");
    std::set<std::string> instantiated;
    for (const nlohmann::json& module : modules) {
        for (const nlohmann::json& cell : module.at("cells")) instantiated.insert(cell.at("type"));
    }
    std::vector<std::string> names;
    for (const auto& module : modules.items()) {
        const bool is_empty = module.value().at("attributes").contains("blackbox");
        if (!is_empty && instantiated.count(module.key()) == 0) names.push_back(module.key());
    }
    return names;
}

void map_to_cells(const Design& design, const CellLibrary& library,
                  const std::filesystem::path& folder, Netlist& netlist) {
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
    // Searching moves the figures a little, so a code's circuit is searched in a run of its own.
    if (design.files.empty()) {
        run_yosys(files,
                  fmt::format("hierarchy -top {}\n{}", design.top, search_for_undriven_wires),
                  folder);
    } else {
        preparation += search_for_undriven_wires;
    }
    run_yosys(files,
              fmt::format(mapping_script, fmt::arg("top", design.top),
                          fmt::arg("preparation", preparation)),
              folder);

    for (const nlohmann::json& module : modules_in(folder / "netlist.json")) {
        for (const nlohmann::json& cell : module.at("cells")) {
            ++netlist.cells;
            netlist.area_um2 += area_of_cell(cell.at("type"), library);
        }
    }
    if (netlist.cells != 0 && netlist.area_um2 <= 0) {
        throw Rejection(Rejection::Of::library, "its cells have no area");
    }
}

void analyse_netlist(const std::filesystem::path& folder, Netlist& netlist) {
    if (netlist.cells == 0) return;
    write_file(folder / "script.tcl", analysis_script, Flush::later);
    const ProcessResult result =
        run_process(opensta, {"-no_init", "-no_splash", "-exit", "script.tcl"}, folder);
    for (std::string_view rest = result.out; !rest.empty();) {
        std::string_view line = take_line(rest);
        const std::string_view outcome = take_word(line);
        if (outcome == "library" || outcome == "design") {
            throw Rejection(outcome == "library" ? Rejection::Of::library : Rejection::Of::design,
                            fmt::format("OpenSTA stops: {}", trim(line)));
        }
        std::istringstream figures{std::string(line)};
        double watts = 0;
        if (outcome == "measured" && figures >> netlist.delay_ns >> watts >> netlist.flip_flops) {
            netlist.power_mw = watts * 1e3;
            if (netlist.delay_ns > 0 && watts > 0) return;
            throw Rejection(Rejection::Of::library,
                            fmt::format("OpenSTA finds no {} in the netlist of its cells",
                                        watts > 0 ? "delay" : "power"));
        }
    }
    throw std::runtime_error(fmt::format("OpenSTA ended with status {} and no result\n{}{}",
                                         result.status, result.out, result.err));
}

}  // namespace mbusim::synthesis
