#include <fmt/ranges.h>

#include <array>
#include <cmath>

#include <mbusim/base/parsing.hpp>
#include <mbusim/config/code_file.hpp>
#include <mbusim/rtl/verilog.hpp>
#include <mbusim/synthesis/papers.hpp>
#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>

#include "commands.hpp"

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
    for (const std::string& caveat : code->caveats()) warn(caveat);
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

/// All that one `mbusim cost` found.
struct CostFindings {
    std::string tools;
    std::vector<std::filesystem::path> liberty;
    std::vector<std::string> dont_use;
    std::optional<CostScale> scale;  ///< none if the figures stay those of the user's library
    std::vector<MeasuredCodec> codecs;
    std::vector<std::pair<std::string, Netlist>> modules;  ///< of the user's own Verilog
    std::vector<FitPoint> fit;
    std::vector<CostClaim> claims;
    std::vector<std::string> files_written;

    std::string library_named(const std::filesystem::path& first_file) const {
        std::string name = first_file.string();
        if (liberty.size() > 1) name += fmt::format(" and {} more", liberty.size() - 1);
        if (!dont_use.empty()) name += fmt::format(" without {}", fmt::join(dont_use, " "));
        return name;
    }

    /// Scaled if there is a scale, with a source that says so.
    CircuitCost cost_of(const Netlist& netlist) const {
        return scaled_cost(
            netlist, scale.value_or(CostScale{}),
            fmt::format("synthesised with {}, {}", library_named(liberty.front().filename()),
                        scale ? "scaled to 65 nm" : "not scaled"));
    }
};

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

/// Of the area, the power and the delay, as shares of the published figures.
using FitErrors = std::array<double, 3>;

FitErrors fit_errors(const CircuitCost& ours, const CircuitCost& published) {
    return {ours.area_um2 / published.area_um2 - 1, ours.power_mw / published.power_mw - 1,
            ours.delay_ns / published.delay_ns - 1};
}

void print_circuits(const CostFindings& findings) {
    std::vector<std::string> headings{"design",    "circuit",   ">cells",   ">flip-flops",
                                      ">area um2", ">power mW", ">delay ns"};
    if (findings.scale) headings.insert(headings.end(), {">65 nm: um2", ">mW", ">ns"});
    TextTable table(headings);
    const auto add = [&](const std::string& name, const char* circuit, const Netlist& netlist) {
        const auto row = with_cost(
            {name, circuit, format_count(netlist.cells), format_count(netlist.flip_flops)},
            scaled_cost(netlist, {}));
        table.add(findings.scale ? with_cost(row, findings.cost_of(netlist)) : row);
    };
    for (const MeasuredCodec& codec : findings.codecs) {
        add(codec.code->name(), "encoder", codec.encoder);
        add("", "decoder", codec.decoder);
        add("", "  without status", codec.data_path);
    }
    for (const auto& [name, netlist] : findings.modules) add(name, "module", netlist);
    fmt::print("\n");
    table.print();
}

void print_fit(const CostFindings& findings) {
    TextTable table({"code", "circuit", ">paper: um2", ">mW", ">ns", ">error: area", ">power",
                     ">delay", ">with status: area", ">power", ">delay"});
    std::array<double, 6> sums{};
    for (const FitPoint& point : findings.fit) {
        std::vector<std::string> row = with_cost({point.code, point.circuit}, point.published);
        std::size_t column = 0;
        for (const Netlist& netlist : {point.like_published, point.whole}) {
            for (const double error : fit_errors(findings.cost_of(netlist), point.published)) {
                row.push_back(fmt::format("{:+.0f}%", 100 * error));
                sums.at(column++) += std::abs(error);
            }
        }
        table.add(row);
    }
    std::vector<std::string> means{"mean size of error", "", "", "", ""};
    for (const double sum : sums) {
        means.push_back(
            fmt::format("{:.0f}%", 100 * sum / static_cast<double>(findings.fit.size())));
    }
    table.add(means);
    fmt::print("\n");
    table.print();
}

void print_claims(const std::vector<CostClaim>& claims) {
    TextTable table({"claim", "ratio of", ">needs", ">is", "verdict", ">with status"});
    for (const CostClaim& claim : claims) {
        table.add({claim.claim, claim.ratio_of,
                   claim.least > 0 ? fmt::format("{:.2f} to {:.2f}", claim.least, claim.most)
                                   : fmt::format("up to {:.2f}", claim.most),
                   fmt::format("{:.2f}", claim.without_status), claim.holds() ? "holds" : "fails",
                   fmt::format("{:.2f}", claim.with_status)});
    }
    fmt::print("\n");
    table.print();
}

Json json_of_netlist(const Netlist& netlist, const CostFindings& findings) {
    Json circuit = json_of(findings.cost_of(netlist));
    circuit["cells"] = netlist.cells;
    circuit["flip_flops"] = netlist.flip_flops;
    circuit["unscaled"] = json_of(scaled_cost(netlist, {}));
    for (const char* field : {"basis", "source"}) circuit["unscaled"].erase(field);
    return circuit;
}

Json json_of_fit_point(const FitPoint& point, const CostFindings& findings) {
    const auto errors = [&](const Netlist& netlist) {
        const auto [area, power, delay] = fit_errors(findings.cost_of(netlist), point.published);
        return Json{{"area", area}, {"power", power}, {"delay", delay}};
    };
    return {{"code", point.code},
            {"circuit", point.circuit},
            {"published", json_of(point.published)},
            {"error", errors(point.like_published)},
            {"error_with_status", errors(point.whole)}};
}

void print_cost_tables(const CostFindings& findings) {
    fmt::print("{} with {}; power at 100 MHz\n", findings.tools,
               findings.library_named(findings.liberty.front()));
    if (const auto& scale = findings.scale) {
        fmt::print("to 65 nm: area x {}, power x {}, delay x {}\n", scale->area, scale->power,
                   scale->delay);
    } else {
        fmt::print("not scaled; --fit finds this library's factors to 65 nm\n");
    }
    if (!findings.codecs.empty() || !findings.modules.empty()) print_circuits(findings);
    if (!findings.fit.empty()) print_fit(findings);
    if (!findings.claims.empty()) print_claims(findings.claims);
    if (!findings.files_written.empty()) fmt::print("\n");
    for (const std::string& path : findings.files_written) fmt::print("wrote {}\n", path);
}

void print_cost_json(const CostFindings& findings) {
    Json document = new_document();
    document["tools"] = findings.tools;
    document["liberty"] = findings.liberty.front().string();
    for (const std::filesystem::path& file : findings.liberty)
        document["liberty_files"].push_back(file.string());
    document["dont_use"] = findings.dont_use;
    document["scale"] = nullptr;
    if (const auto& scale = findings.scale) {
        document["scale"] = {
            {"area", scale->area}, {"power", scale->power}, {"delay", scale->delay}};
    }
    for (const char* list : {"codes", "modules", "fit", "claims"}) document[list] = Json::array();
    for (const MeasuredCodec& codec : findings.codecs) {
        document["codes"].push_back(
            {{"name", codec.code->name()},
             {"n", codec.code->n()},
             {"k", codec.code->k()},
             {"encoder", json_of_netlist(codec.encoder, findings)},
             {"decoder", json_of_netlist(codec.decoder, findings)},
             {"decoder_without_status", json_of_netlist(codec.data_path, findings)}});
    }
    for (const auto& [name, netlist] : findings.modules) {
        document["modules"].push_back({{"name", name}});
        document["modules"].back().update(json_of_netlist(netlist, findings));
    }
    for (const FitPoint& point : findings.fit) {
        document["fit"].push_back(json_of_fit_point(point, findings));
    }
    for (const CostClaim& claim : findings.claims) {
        document["claims"].push_back({{"claim", claim.claim},
                                      {"ratio_of", claim.ratio_of},
                                      {"needs", {claim.least, claim.most}},
                                      {"ratio", claim.without_status},
                                      {"holds", claim.holds()},
                                      {"ratio_with_status", claim.with_status}});
    }
    document["files_written"] = findings.files_written;
    print_json(document);
}

int synthesise_costs(const Invocation& call) {
    const CostSubjects subjects = cost_subjects(call);
    std::optional<AtomicFile> table;
    if (const auto path = call.output_path("table")) table.emplace(*path);
    const SynthesisFlow flow(subjects.liberty, call.texts("dont-use"));

    CostFindings findings{flow.tools(), flow.liberty_files(), call.texts("dont-use")};
    if (flow.uses_default_library()) findings.scale = default_library_scale();
    at_place_by_default("mbusim cost", [&] {
        if (!subjects.verilog.empty()) measure_verilog(call, subjects.verilog, flow, findings);
        if (!subjects.codes.empty() || call.has("fit"))
            measure_codes(call, subjects.codes, flow, findings);
    });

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
