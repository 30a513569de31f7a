#include <mbusim/synthesis/flow.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <atomic>
#include <fstream>
#include <future>
#include <nlohmann/json.hpp>
#include <sstream>

#include <mbusim/base/input_error.hpp>
#include <mbusim/process/process.hpp>
#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>

#include "liberty.hpp"

namespace mbusim {
namespace {

using synthesis::CellLibrary;
using Paths = std::vector<std::filesystem::path>;

const Program yosys{"yosys", "yosys"};
const Program opensta{"sta", "opensta"};
constexpr const char* default_liberty = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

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

// Synthesis takes an undriven wire or a z as licence to drop the logic behind it, so look before.
constexpr const char* search_for_undriven_wires = R"(proc
tribuf
select -assert-none t:$tribuf
flatten
opt_clean
logger -werror "has no driver"
check
)";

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

const char* cure_for(std::string_view complaint) {
    const auto says = [&](const char* words) { return complaint.find(words) != complaint.npos; };
    if (says("a latch")) return "assign each variable on every path through its always block";
    if (says("$tribuf")) return "a tri-state driver has no cost here; drive the output with 0 or 1";
    if (says("syntax error"))
        return "mend that line; it is read as SystemVerilog, as far as Yosys knows it";
    if (says("is not part of the design") || says("black box"))
        return "give the file of that module too";
    if (says("not found") || says("identifier"))
        return "check its name; with no --top, each module that no other uses is measured";
    return "give every file of a synthesisable design that has no loop or gated clock";
}

/// The first word that starts with a digit, of what the program prints for this option.
std::string version_of(const Program& program, const std::string& option) {
    const std::string answer = run_process(program, {option}).out;
    std::string_view rest = answer;
    for (std::string_view line = take_line(rest); !says_nothing(line);) {
        const std::string_view word = take_word(line);
        if (is_digit(word.front())) return std::string(word);
    }
    return "(unknown version)";
}

std::string list_of_files(const Paths& files) {
    return files.front().string() + (files.size() > 1 ? " and the other files" : "");
}

Paths absolute_paths(Paths files) {
    for (std::filesystem::path& file : files) file = absolute(file);
    return files;
}

/// The tools at work on one design. They share a folder and use fixed names, so that no path of a
/// user's ever becomes part of a script. Yosys writes netlist.v, which OpenSTA reads.
class ToolRun {
public:
    /// An error in the design has `subject` as its place, and one in the library its files.
    ToolRun(std::string subject, const CellLibrary& library, const Paths& liberty_files)
        : subject_(std::move(subject)), library_(library), liberty_files_(liberty_files) {}

    std::vector<std::string> top_modules(const Paths& files) const {
        run_yosys(absolute_paths(files), "delete p:*\nwrite_json design.json\n");
        const nlohmann::json modules = modules_in(folder() / "design.json");
        std::set<std::string> instantiated;
        for (const nlohmann::json& module : modules) {
            for (const nlohmann::json& cell : module.at("cells"))
                instantiated.insert(cell.at("type"));
        }
        std::vector<std::string> names;
        for (const auto& module : modules.items()) {
            const bool is_empty = module.value().at("attributes").contains("blackbox");
            if (!is_empty && instantiated.count(module.key()) == 0) names.push_back(module.key());
        }
        if (!names.empty()) return names;
        throw InputError(subject_, "there is no module to synthesise",
                         "give a file that defines one");
    }

    Netlist measure(const Design& design, const std::filesystem::path& library_folder) const {
        create_directory_symlink(absolute(library_folder), folder() / "library");
        const auto is_plain = [](char letter) {
            return is_digit(letter) || letter == '_' || letter == '$' ||
                   (lower_case(letter) >= 'a' && lower_case(letter) <= 'z');
        };
        if (design.top.empty() || !std::all_of(design.top.begin(), design.top.end(), is_plain)) {
            throw design_error("the top module's name is no plain identifier");
        }
        Paths files = absolute_paths(design.files);
        if (!design.text.empty())
            write_file(folder() / files.emplace_back("design.v"), design.text, Flush::later);
        std::string preparation;
        for (const std::string& port : design.unused_outputs) {
            preparation += fmt::format("delete -output {}/{}\n", design.top, port);
        }
        // Searching moves the figures a little, so a code's circuit is searched in a run of its
        // own.
        if (design.files.empty()) {
            run_yosys(files,
                      fmt::format("hierarchy -top {}\n{}", design.top, search_for_undriven_wires));
        } else {
            preparation += search_for_undriven_wires;
        }
        run_yosys(files, fmt::format(mapping_script, fmt::arg("top", design.top),
                                     fmt::arg("preparation", preparation)));

        Netlist netlist;
        for (const nlohmann::json& module : modules_in(folder() / "netlist.json")) {
            for (const nlohmann::json& cell : module.at("cells")) {
                ++netlist.cells;
                netlist.area_um2 += area_of_cell(cell.at("type"));
            }
        }
        if (netlist.cells == 0) return netlist;
        if (netlist.area_um2 <= 0) throw library_error("its cells have no area");
        analyse(netlist);
        return netlist;
    }

private:
    const std::filesystem::path& folder() const { return folder_.path(); }

    InputError design_error(const std::string& cause) const {
        return {subject_, cause, cure_for(cause)};
    }
    InputError library_error(const std::string& cause) const {
        return {list_of_files(liberty_files_), cause, synthesis::liberty_cure};
    }

    void refuse_latches(const nlohmann::json& latches) const {
        std::vector<std::string> signals;
        for (const nlohmann::json& module : latches) {
            for (const auto& net : module.at("netnames").items()) {
                if (net.value().at("hide_name") == 0) signals.push_back(quote(net.key()));
            }
        }
        if (latches.empty()) return;
        throw design_error(fmt::format("Yosys infers a latch{}{}", signals.empty() ? "" : " for ",
                                       fmt::join(signals, ", ")));
    }

    void run_yosys(const Paths& files, const std::string& script) const {
        write_file(folder() / "script.ys", script, Flush::later);
        write_file(folder() / "stage.txt", "design\n", Flush::later);
        std::vector<std::string> arguments{"-q", "-s", "script.ys", "-f", "verilog -sv"};
        arguments.insert(arguments.end(), files.begin(), files.end());
        const ProcessResult result = run_process(yosys, arguments, folder());
        // Depending on its version and the library, Yosys maps a latch, leaves it or fails on it.
        if (exists(folder() / "latches.json"))
            refuse_latches(modules_in(folder() / "latches.json"));
        if (result.status == 0) return;
        std::string complaint = complaint_in(result.err);
        complaint.erase(complaint.find_last_not_of(".:!") + 1);
        if (complaint.empty()) {
            throw std::runtime_error(
                fmt::format("yosys ended with status {}\n{}", result.status, result.err));
        }
        const bool in_library = starts_with(read_text_file(folder() / "stage.txt"), "library");
        complaint.insert(0, "Yosys says: ");
        throw in_library ? library_error(complaint) : design_error(complaint);
    }

    /// A cell that is not the library's would count for no area and no delay.
    double area_of_cell(const std::string& type) const {
        const auto cell = library_.areas_um2.find(type);
        if (cell != library_.areas_um2.end()) {
            if (const std::optional<double>& area = cell->second) return *area;
            throw library_error("its cell " + quote(type) + " has no area");
        }
        if (starts_with(type, "$")) {
            throw library_error("the library has no cell for Yosys's " + type);
        }
        throw design_error("the module " + quote(type) + " is an empty black box");
    }

    /// Sets the delay, the power and the count of flip-flops.
    void analyse(Netlist& netlist) const {
        write_file(folder() / "script.tcl", analysis_script, Flush::later);
        const ProcessResult result =
            run_process(opensta, {"-no_init", "-no_splash", "-exit", "script.tcl"}, folder());
        for (std::string_view rest = result.out; !rest.empty();) {
            std::string_view line = take_line(rest);
            const std::string_view outcome = take_word(line);
            if (outcome == "library") throw library_error(concat("OpenSTA stops: ", trim(line)));
            if (outcome == "design") throw design_error(concat("OpenSTA stops: ", trim(line)));
            std::istringstream figures{std::string(line)};
            double watts = 0;
            if (outcome == "measured" &&
                figures >> netlist.delay_ns >> watts >> netlist.flip_flops) {
                netlist.power_mw = watts * 1e3;
                if (netlist.delay_ns > 0 && watts > 0) return;
                throw library_error(fmt::format("OpenSTA finds no {} in the netlist of its cells",
                                                watts > 0 ? "delay" : "power"));
            }
        }
        throw std::runtime_error(fmt::format("OpenSTA ended with status {} and no result\n{}{}",
                                             result.status, result.out, result.err));
    }

    TemporaryFolder folder_;
    std::string subject_;
    const CellLibrary& library_;
    const Paths& liberty_files_;
};

}  // namespace

SynthesisFlow::SynthesisFlow(const std::optional<std::filesystem::path>& liberty)
    : SynthesisFlow(liberty ? std::vector{*liberty} : Paths{}, {}) {}

SynthesisFlow::SynthesisFlow(Paths liberty_files, const std::vector<std::string>& dont_use)
    : liberty_files_(std::move(liberty_files)) {
    tools_ = "Yosys " + version_of(yosys, "-V");
    tools_ += " and OpenSTA " + version_of(opensta, "-version");
    if (liberty_files_.empty() && !exists(liberty_files_.emplace_back(default_liberty))) {
        throw std::runtime_error(
            concat("the default cell library ", default_liberty,
                   " is missing; give any standard-cell library with --liberty FILE, and add --fit "
                   "to scale its figures to 65 nm; or install the package qflow-tech-osu018, which "
                   "Debian 12 has and Debian 13 has not"));
    }
    library_ = std::make_shared<CellLibrary>(liberty_files_, dont_use);
}

bool SynthesisFlow::uses_default_library() const {
    std::error_code missing;
    return liberty_files_.size() == 1 && equivalent(liberty(), default_liberty, missing);
}

std::vector<std::string> SynthesisFlow::top_modules(const Paths& files) const {
    return ToolRun(list_of_files(files), *library_, liberty_files_).top_modules(files);
}

std::vector<Netlist> SynthesisFlow::measure(const std::vector<Design>& designs, unsigned jobs,
                                            const OnProgress& on_progress) const {
    // It also defers interrupts, for the threads that start below.
    const TemporaryFolder library_folder;
    write_file(library_folder.path() / "all.lib", library_->for_mapping, Flush::later);
    for (std::size_t part = 0; part < library_->texts.size(); ++part) {
        write_file(library_folder.path() / concat("part", part, ".lib"), library_->texts[part],
                   Flush::later);
    }

    std::vector<Netlist> netlists(designs.size());
    std::atomic<std::size_t> next = 0;
    std::atomic<std::size_t> done = 0;
    const auto work = [&] {
        try {
            for (std::size_t index = next++; index < designs.size(); index = next++) {
                const ToolRun run("module " + quote(designs[index].top), *library_, liberty_files_);
                netlists[index] = run.measure(designs[index], library_folder.path());
                on_progress(static_cast<double>(++done) / static_cast<double>(designs.size()));
            }
        } catch (...) {
            next = designs.size();
            throw;
        }
    };
    std::vector<std::future<void>> workers(std::min<std::size_t>(jobs, designs.size()));
    for (std::future<void>& worker : workers) worker = std::async(std::launch::async, work);
    for (std::future<void>& worker : workers) worker.get();
    return netlists;
}

}  // namespace mbusim
