#include <fmt/format.h>

#include <sstream>

#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/words.hpp>

#include "tools.hpp"

namespace mbusim::synthesis {
namespace {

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
