#include <cmath>

#include <mbusim/command_line/invocation.hpp>
#include <mbusim/command_line/terminal.hpp>
#include <mbusim/config/code_file.hpp>
#include <mbusim/rtl/verilog.hpp>
#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/quantity.hpp>
#include <mbusim/text/words.hpp>

#include "commands.hpp"
#include "output.hpp"

namespace mbusim::commands {
namespace {

/// What the operands name.
struct CostSubjects {
    std::vector<CodePtr> codes;
    std::vector<std::pair<std::size_t, std::string>> code_files;  ///< index in `codes`, and path
    std::vector<std::filesystem::path> verilog;
    std::vector<std::filesystem::path> liberty;
};

void add_subject(const Invocation& call, const std::string& operand, CostSubjects& subjects) {
    const std::filesystem::path path = lower_case(operand);
    // The shell makes operands of all but the first file of --liberty asap7/*.lib.gz.
    if (path.extension() == ".lib" || path.stem().extension() == ".lib") {
        subjects.liberty.emplace_back(operand);
        return;
    }
    if (path.extension() == ".v" || path.extension() == ".sv") {
        check_readable(operand);
        subjects.verilog.emplace_back(operand);
        return;
    }
    if (!call.catalogue().contains(operand)) {
        subjects.code_files.emplace_back(subjects.codes.size(), operand);
    }
    const CodePtr& code = subjects.codes.emplace_back(call.code(operand));
    constexpr std::size_t many_patterns = 5000;
    const auto* table = dynamic_cast<const SyndromeCode*>(code.get());
    if (table != nullptr && table->correctable().size() > many_patterns) {
        warn(concat(operand, " corrects ", format_count(table->correctable().size()),
                    " patterns, each with gates of its own, so synthesis may take hours; list "
                    "fewer in \"correct\", or give Verilog for an algebraic decoder"));
    }
}

CostSubjects cost_subjects(const Invocation& call) {
    CostSubjects subjects;
    if (call.has("table")) {
        if (!call.operands().empty() || call.has("liberty") || call.has("dont-use")) {
            throw InputError("--table",
                             "the table is the whole catalogue's, in the default library",
                             "give no code, --liberty or --dont-use with it");
        }
        const Catalogue standard = Catalogue::standard();
        for (const std::string& name : standard.names()) {
            CodePtr code = standard.find(name);
            if (!code->description().model_only) subjects.codes.push_back(std::move(code));
        }
    }
    for (const std::string& file : call.texts("liberty")) subjects.liberty.emplace_back(file);
    for (const std::string& operand : call.operands()) add_subject(call, operand, subjects);
    if (subjects.codes.empty() && subjects.verilog.empty() && !call.has("fit")) {
        throw InputError("mbusim cost", "CODE... is missing", "see \"mbusim cost --help\"");
    }
    if (call.has("write") && subjects.code_files.empty()) {
        throw InputError("--write", "there is no code file to write into",
                         "name one; the catalogue's codes have their figures already");
    }
    if (call.has("top") && subjects.verilog.empty()) {
        throw InputError("--top", "there is no Verilog", "name files that end in .v or .sv");
    }
    return subjects;
}

/// The catalogue's scale, for the tools at hand. Versions of OpenSTA differ by a third in the power
/// of one netlist, so a shipped decoder is measured afresh, and its power for each um2 compared.
CostScale default_library_scale() {
    const CodePtr code = Catalogue::standard().find("secded-22-16");
    const CircuitCost shipped = code->cost(CostPreference::synthesised).decoder;
    const VerilogModule decoder = codec_verilog(*code).decoder;
    CostScale scale = catalogue_cost_scale();
    const CircuitCost fresh = scaled_cost(
        SynthesisFlow().measure({{decoder.name, {}, decoder.text}}, 1, [](double) {}).front(),
        scale);
    const double correction = shipped.power_mw / shipped.area_um2 * fresh.area_um2 / fresh.power_mw;
    // Less than a tenth is the noise of another mapping.
    if (std::abs(correction - 1) > 0.1)
        scale.power = std::round(scale.power * correction * 1e5) / 1e5;
    return scale;
}

void measure_verilog(const Invocation& call, const std::vector<std::filesystem::path>& files,
                     const SynthesisFlow& flow, CostFindings& findings) {
    std::vector<Design> designs;
    for (const std::string& top : call.has("top") ? call.texts("top") : flow.top_modules(files)) {
        designs.push_back({top, files});
    }
    Progress progress("synthesising Verilog");
    const std::vector<Netlist> netlists =
        flow.measure(designs, call.jobs(), [&](double share) { progress.show(share); });
    for (std::size_t index = 0; index < designs.size(); ++index) {
        findings.modules.emplace_back(designs[index].top, netlists[index]);
    }
}

void measure_codes(const Invocation& call, std::vector<CodePtr> codes, const SynthesisFlow& flow,
                   CostFindings& findings) {
    const auto asked = static_cast<std::ptrdiff_t>(codes.size());
    // The papers' codes come after the user's, whose names may be the same. A table has them all.
    const bool adds_papers = call.has("fit") && !call.has("table");
    if (adds_papers) {
        const Catalogue standard = Catalogue::standard();
        for (const std::string& name : codes_costed_by_papers(standard)) {
            codes.push_back(standard.find(name));
        }
    }
    Progress progress("synthesising");
    const std::vector<MeasuredCodec> codecs =
        measure_codecs(codes, flow, call.jobs(), [&](double share) { progress.show(share); });
    findings.codecs.assign(codecs.begin(), codecs.begin() + asked);
    if (!adds_papers && !call.has("table")) return;

    const std::vector<MeasuredCodec> papers(codecs.begin() + (adds_papers ? asked : 0),
                                            codecs.end());
    const CostFit fit = fit_to_published(papers);
    findings.scale = fit.scale;
    findings.fit = fit.points;
    findings.claims = check_cost_claims(papers);
}

void write_into_code_files(const CostSubjects& subjects, CostFindings& findings) {
    for (const auto& [index, path] : subjects.code_files) {
        const MeasuredCodec& codec = findings.codecs[index];
        write_code_file_costs(path,
                              {findings.cost_of(codec.encoder), findings.cost_of(codec.decoder)});
        findings.files_written.push_back(path);
    }
    if (findings.scale) return;
    warn(
        "the figures written are your library's, and the catalogue's are for 65 nm; add --fit to "
        "compare them");
}

int synthesise_costs(const Invocation& call) {
    const CostSubjects subjects = cost_subjects(call);
    std::optional<AtomicFile> table;
    if (const auto path = call.output_path("table")) table.emplace(*path);
    const SynthesisFlow flow(subjects.liberty, call.texts("dont-use"));

    CostFindings findings{flow.tools(), flow.liberty_files(), call.texts("dont-use")};
    if (flow.uses_default_library()) findings.scale = default_library_scale();
    try {
        if (!subjects.verilog.empty()) measure_verilog(call, subjects.verilog, flow, findings);
        if (!subjects.codes.empty() || call.has("fit"))
            measure_codes(call, subjects.codes, flow, findings);
    } catch (const InputError& error) {
        throw error.place().empty() ? error.within("mbusim cost") : error;
    }

    if (table && findings.scale) {
        table->stream() << cost_table_text(findings.codecs, *findings.scale, flow);
        table->commit();
        findings.files_written.push_back(call.required("table"));
    }
    if (call.has("write")) write_into_code_files(subjects, findings);
    (call.json() ? print_cost_json : print_cost_tables)(findings);
    return 0;
}

}  // namespace

Command cost_command() {
    return {
        "cost",
        "synthesise codes or your own Verilog, for area, power and delay",
        {"CODE|FILE.v...", 0, Operands::any_number},
        {{"liberty", "FILE", "a file of the cell library; repeatable (default: OSU 180 nm)", true},
         {"dont-use", "PATTERN", "leave these cells out, as 'lpflow_*'; repeatable", true},
         {"write", "", "put the figures into each code file"},
         {"top", "MODULE", "of your Verilog; repeatable (default: each that no other uses)", true},
         {"fit", "", "fit the scale to the papers' figures afresh, and check their claims"},
         {"table", "FILE", "write the catalogue's table of costs, for mbusim's own source"},
         jobs_option()},
        {"mbusim cost secded-39-32 clc-a-65-32", "mbusim cost mine.toml --write",
         "mbusim cost decoder.v syndrome.v --liberty cells.lib",
         "mbusim cost secded-39-32 --liberty sky130.lib --dont-use 'lpflow_*'",
         "mbusim cost --fit"},
        synthesise_costs};
}

}  // namespace mbusim::commands
