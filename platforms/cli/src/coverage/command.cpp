#include <algorithm>

#include <mbusim/command_line/terminal.hpp>
#include <mbusim/text/atomic_file.hpp>

#include "commands.hpp"
#include "cost_option.hpp"
#include "output.hpp"

namespace mbusim::commands {
namespace {

int run_coverage_command(const Invocation& call) {
    const CoverageRequest request(call);
    const bool csv_alone = request.csv_path && is_standard_output(*request.csv_path);
    if (!call.has("force")) refuse_long_study(request);
    std::optional<AtomicFile> csv;
    if (request.csv_path) csv.emplace(*request.csv_path);

    const CoverageStudy study = run_coverage_study(request);
    if (csv_alone) {
        for (const std::string& note : study.notes) warn(note);
    } else {
        (call.json() ? print_coverage_json : print_coverage_tables)(request, study);
    }
    if (csv) {
        write_coverage_csv(csv->stream(), request, study);
        csv->commit();
    }
    return 0;
}

}  // namespace

Command coverage_command() {
    return {
        "coverage",
        "count what codes make of every pattern of flips, or of samples",
        {"CODE...", 0, Operands::any_number},
        {{"model", "any|burst|cluster", "which cells flip together (default: cluster)"},
         {"flips", "COUNTS", "how many, as 3, 1-7 or 1,2,5-7 (default: 1-4)"},
         {"samples", "N", "draw N patterns for each row instead of trying all"},
         {"seed", "N", "for samples and random data (default: the configuration's, or 1)"},
         {"config", "FILE", "strike this file's array with its shapes, and by default its code"},
         set_option(),
         {"lambda", "RATE",
          "R(t), with --model any: flips a cell in a unit of time (default: 1e-5)"},
         {"times", "LIST", "R(t): its times, in that unit (default: 100,500,1000)"},
         {"codewords", "M", "R(t): the memory's codewords (default: 1000)"},
         costs_option(),
         {"csv", "FILE", "write the rows there too; - prints them instead of the tables"},
         {"force", "", "start work that would take hours"},
         jobs_option()},
        {"mbusim coverage clc-s-65-32 clc-a-65-32 clc-e-65-32 --model cluster --flips 1-8",
         "mbusim coverage pcosa-64-16 rm-32-16 --model any --flips 1-7 --samples 1e6",
         "mbusim coverage secded-39-32 clc-a-65-32 --config configs/gzip.toml --set "
         "memory.interleave=4"},
        run_coverage_command};
}

}  // namespace mbusim::commands
