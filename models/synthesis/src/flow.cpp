#include <mbusim/synthesis/flow.hpp>

#include <algorithm>
#include <atomic>
#include <future>

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/words.hpp>

#include "tools.hpp"

namespace mbusim {
namespace {

constexpr const char* default_liberty = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

const char* cure_for(std::string_view complaint) {
    const auto says = [&](const char* words) { return complaint.find(words) != complaint.npos; };
    if (says("a latch")) return "assign each variable on every path through its always block";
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

std::string list_of_files(const std::vector<std::filesystem::path>& files) {
    return files.front().string() + (files.size() > 1 ? " and the other files" : "");
}

}  // namespace

SynthesisFlow::SynthesisFlow(const std::optional<std::filesystem::path>& liberty)
    : SynthesisFlow(liberty ? std::vector{*liberty} : std::vector<std::filesystem::path>{}, {}) {}

SynthesisFlow::SynthesisFlow(std::vector<std::filesystem::path> liberty_files,
                             const std::vector<std::string>& dont_use)
    : liberty_files_(std::move(liberty_files)) {
    tools_ = "Yosys " + version_of(synthesis::yosys, "-V");
    tools_ += " and OpenSTA " + version_of(synthesis::opensta, "-version");
    if (liberty_files_.empty() && !exists(liberty_files_.emplace_back(default_liberty))) {
        throw std::runtime_error(
            concat("the default cell library ", default_liberty,
                   " is missing; give any standard-cell library with --liberty FILE, and add --fit "
                   "to scale its figures to 65 nm; or install the package qflow-tech-osu018, which "
                   "Debian 12 has and Debian 13 has not"));
    }
    library_ = std::make_shared<synthesis::CellLibrary>(liberty_files_, dont_use);
}

bool SynthesisFlow::uses_default_library() const {
    std::error_code missing;
    return liberty_files_.size() == 1 && equivalent(liberty(), default_liberty, missing);
}

std::vector<std::string> SynthesisFlow::top_modules(
    const std::vector<std::filesystem::path>& files) const {
    const TemporaryFolder folder;
    try {
        std::vector<std::string> tops = synthesis::list_top_modules(files, folder.path());
        if (!tops.empty()) return tops;
    } catch (const synthesis::Rejection& rejection) {
        throw InputError(list_of_files(files), rejection.what(), cure_for(rejection.what()));
    }
    throw InputError(list_of_files(files), "there is no module to synthesise",
                     "give a file that defines one");
}

Netlist SynthesisFlow::measure(const Design& design,
                               const std::filesystem::path& library_folder) const {
    const TemporaryFolder folder;
    create_directory_symlink(absolute(library_folder), folder.path() / "library");
    Netlist netlist;
    try {
        synthesis::map_to_cells(design, *library_, folder.path(), netlist);
        synthesis::analyse_netlist(folder.path(), netlist);
    } catch (const synthesis::Rejection& rejection) {
        if (rejection.of() == synthesis::Rejection::Of::library) {
            throw InputError(list_of_files(liberty_files_), rejection.what(),
                             synthesis::liberty_cure);
        }
        throw InputError("module " + quote(design.top), rejection.what(),
                         cure_for(rejection.what()));
    }
    return netlist;
}

std::vector<Netlist> SynthesisFlow::measure(const std::vector<Design>& designs, unsigned jobs,
                                            const OnProgress& on_progress) const {
    // It also defers interrupts, for the threads that start below.
    const TemporaryFolder library_folder;
    synthesis::write_library(*library_, library_folder.path());
    std::vector<Netlist> netlists(designs.size());
    std::atomic<std::size_t> next = 0;
    std::atomic<std::size_t> done = 0;
    const auto work = [&] {
        try {
            for (std::size_t index = next++; index < designs.size(); index = next++) {
                netlists[index] = measure(designs[index], library_folder.path());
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
