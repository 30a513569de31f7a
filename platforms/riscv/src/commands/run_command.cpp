#include <fmt/format.h>

#include <cstdio>

#include <mbusim/command_line/json_output.hpp>
#include <mbusim/command_line/terminal.hpp>
#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/testbench/run.hpp>
#include <mbusim/text/quantity.hpp>

#include "commands.hpp"

namespace mbusim::riscv {
namespace {

/// One of the console's channels: shown as it comes, or else kept for the JSON document.
class Channel {
public:
    explicit Channel(std::FILE* shown_on) : shown_on_(shown_on) {}

    void put(char byte) {
        constexpr std::size_t most_kept = 1 << 20;
        ++bytes_;
        in_mid_line_ = byte != '\n';
        if (shown_on_ != nullptr) {
            std::fputc(byte, shown_on_);
            if (!in_mid_line_) std::fflush(shown_on_);
        } else if (kept_.size() < most_kept) {
            kept_ += byte;
        }
    }

    void end_line() {
        if (in_mid_line_) put('\n');
    }

    std::uint64_t bytes() const { return bytes_; }
    const std::string& kept() const { return kept_; }

private:
    std::FILE* shown_on_;
    std::string kept_;
    std::uint64_t bytes_ = 0;
    bool in_mid_line_ = false;
};

const char* name_of(Verdict outcome) {
    return outcome_names.at(static_cast<std::size_t>(outcome));
}

void add_run(Json& document, const RunReport& report, double seconds) {
    const RunFigures& run = report.figures;
    const MemoryCounters& memory = run.memory;
    document.update({
        {"outcome", name_of(run.outcome)},
        {"ending", report.ending},
        {"exit_status", or_null(run.exit_status)},
        {"trap", run.trap ? Json{{"mcause", static_cast<std::uint32_t>(run.trap->cause)},
                                 {"mepc", run.trap->pc},
                                 {"mtval", run.trap->value}}
                          : Json()},
        {"cycles", run.cycles},
        {"seconds", seconds},
        {"instructions", run.instructions},
        {"fetches", run.fetches},
        {"interrupts", run.interrupts},
        {"tally", run.tally},
        {"reads", memory.reads},
        {"writes", memory.writes},
        {"outcomes",
         {{"clean", memory.outcomes.clean},
          {"corrected", memory.outcomes.corrected},
          {"uncorrectable", memory.outcomes.uncorrectable},
          {"silent", memory.outcomes.silent}}},
        {"failed_writes", memory.failed_writes},
    });
    document.update(json_of_activity(memory));
    document["scrub"]["achieved_period_seconds"] = or_null(run.achieved_scrub_period_seconds);
}

void print_run(const RunReport& report, const MemoryConfig& config, double seconds) {
    const RunFigures& run = report.figures;
    const MemoryCounters& memory = run.memory;
    const auto counted = [](const char* format, auto... counts) {
        return fmt::format(fmt::runtime(format), format_count(counts)...);
    };
    commands::TextTable table;
    table.add({"outcome", concat(name_of(run.outcome), ": ", report.ending)});
    table.add({"memory", concat(format_bytes(config.size_bytes), " of ", config.code.name(),
                                ", seed ", config.seed)});
    table.add({"run time", format_seconds(seconds) + counted(": {} cycles for {} instructions",
                                                             run.cycles, run.instructions)});
    table.add({"strikes", counted("{}, flipping {} cells", memory.strikes, memory.flipped_cells)});
    table.add({"reads", counted("{}: {} corrected, {} uncorrectable, {} silently wrong",
                                memory.reads, memory.outcomes.corrected,
                                memory.outcomes.uncorrectable, memory.outcomes.silent)});
    if (run.fetches != 0) table.add({"fetches", counted("{} of those reads", run.fetches)});
    table.add({"writes", counted("{}: {} read-modify-writes, {} refused", memory.writes,
                                 memory.read_modify_writes, memory.failed_writes)});
    if (const auto period = run.achieved_scrub_period_seconds;
        period && config.scrub_policy == ScrubPolicy::idle) {
        table.add({"scrub period", format_seconds(*period) + " achieved"});
    }
    if (memory.scrub.words != 0) {
        table.add(
            {"scrubbed", counted("{} words: {} corrected, {} uncorrectable", memory.scrub.words,
                                 memory.scrub.corrected, memory.scrub.uncorrectable)});
    }
    table.add({"interrupts", format_count(run.interrupts)});
    table.add({"tally", format_count(run.tally)});
    table.print();
}

int run_firmware(const commands::Invocation& call) {
    const std::uint64_t most_cycles = most_cycles_asked(call).value_or(default_most_cycles);
    const Experiment experiment = platform_experiment(call, settings_of(call), most_cycles);
    warn_of({experiment});
    const Firmware firmware = firmware_of(call, experiment.memory);

    Channel output(call.json() ? nullptr : stdout);
    Channel log(call.json() ? nullptr : stderr);
    // The firmware's own text takes the place of the progress line.
    std::optional<commands::Progress> progress(std::in_place, "running");
    const auto print_to = [&](Channel& channel) {
        return [&](char byte) {
            if (!call.json()) progress.reset();
            channel.put(byte);
        };
    };
    const auto show_progress = [&](std::uint64_t cycles) {
        if (progress) progress->show(format_count(cycles) + " cycles");
    };
    const RunReport report = simulate(firmware, experiment, most_cycles,
                                      {print_to(output), print_to(log)}, show_progress);
    progress.reset();

    const MemoryPlan memory(experiment.memory);
    const double seconds =
        static_cast<double>(report.figures.cycles) * memory.clock_period_seconds();
    if (call.json()) {
        Json document = commands::new_document();
        document["firmware"] = call.operands().front();
        document["config"] = resolved_config(experiment);
        document["upper_bound"] = memory.code().description().model_only;
        add_run(document, report, seconds);
        document.update({{"output", output.kept()},
                         {"output_bytes", output.bytes()},
                         {"log", log.kept()},
                         {"log_bytes", log.bytes()}});
        commands::print_json(document);
    } else {
        output.end_line();
        log.end_line();
        if (output.bytes() + log.bytes() != 0) fmt::print("\n");
        print_run(report, experiment.memory, seconds);
    }
    return report.figures.outcome == Verdict::right ? 0 : 1;
}

}  // namespace

commands::Command run_command() {
    return {"run",
            "run an ELF file once; the exit status is 1 unless the firmware's is 0",
            firmware_operands(),
            {commands::set_option(),
             {"max-cycles", "N", "count the firmware as hung after this many (default: 1e9)"},
             rom_base_option(),
             rom_size_option()},
            {"mbusim-riscv run build/firmware/compute.elf configs/riscv.toml",
             "mbusim-riscv run build/firmware/self_test.elf --set ecc.code=secded-39-32"},
            run_firmware};
}

}  // namespace mbusim::riscv
