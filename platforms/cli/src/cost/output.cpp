#include "output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>

#include <mbusim/command_line/json_output.hpp>
#include <mbusim/command_line/terminal.hpp>
#include <mbusim/text/quantity.hpp>

#include "costs.hpp"

namespace mbusim::commands {
namespace {

/// Of the area, the power and the delay, as shares of the published figures.
using FitErrors = std::array<double, 3>;

FitErrors fit_errors(const CircuitCost& ours, const CircuitCost& published) {
    return {ours.area_um2 / published.area_um2 - 1, ours.power_mw / published.power_mw - 1,
            ours.delay_ns / published.delay_ns - 1};
}

std::string library_named(const std::filesystem::path& first_file, const CostFindings& findings) {
    std::string name = first_file.string();
    if (findings.liberty.size() > 1)
        name += fmt::format(" and {} more", findings.liberty.size() - 1);
    if (!findings.dont_use.empty())
        name += fmt::format(" without {}", fmt::join(findings.dont_use, " "));
    return name;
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

}  // namespace

CircuitCost CostFindings::cost_of(const Netlist& netlist) const {
    return scaled_cost(
        netlist, scale.value_or(CostScale{}),
        fmt::format("synthesised with {}, {}", library_named(liberty.front().filename(), *this),
                    scale ? "scaled to 65 nm" : "not scaled"));
}

void print_cost_tables(const CostFindings& findings) {
    fmt::print("{} with {}; power at 100 MHz\n", findings.tools,
               library_named(findings.liberty.front(), findings));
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

}  // namespace mbusim::commands
