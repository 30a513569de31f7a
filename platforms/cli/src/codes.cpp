#include <mbusim/codes/linear.hpp>

#include "commands.hpp"

namespace mbusim::commands {
namespace {

/// Null unless the code is linear.
Json matrix_of(const Code& code) {
    const auto checks = parity_checks_of(code);
    if (!checks) return nullptr;
    Json rows = Json::array();
    for (const Bits& row : *checks) rows.push_back(row.binary(code.n()));
    return rows;
}

void print_codes_json(const std::vector<CodePtr>& codes, CostPreference preference) {
    Json document = new_document();
    for (const CodePtr& code : codes) {
        const CodecCost cost = code->cost(preference);
        document["codes"].push_back({{"name", code->name()},
                                     {"n", code->n()},
                                     {"k", code->k()},
                                     {"guarantee", code->description().guarantee},
                                     {"upper_bound", code->description().model_only},
                                     {"caveats", code->caveats()},
                                     {"encoder", json_of(cost.encoder)},
                                     {"decoder", json_of(cost.decoder)},
                                     {"h", matrix_of(*code)},
                                     {"check_cells", code->grid().check_cells()},
                                     {"invert", code->encode({}).positions()}});
    }
    print_json(document);
}

void print_codes_tables(const std::vector<CodePtr>& codes, CostPreference preference) {
    TextTable promises({"code", ">n", ">k", ">overhead", "guarantee"});
    TextTable costs({"code", "circuit", ">area um2", ">power mW", ">delay ns", "source (65 nm)"});
    for (const CodePtr& code : codes) {
        const Code::Description& about = code->description();
        promises.add({code->name(), std::to_string(code->n()), std::to_string(code->k()),
                      fmt::format("{:.0f}%", 100.0 * (code->n() - code->k()) / code->k()),
                      about.guarantee + (about.model_only ? " (upper bound: no circuit)" : "")});
        const auto add = [&](const std::string& name, const char* circuit,
                             const CircuitCost& cost) {
            std::vector<std::string> row = with_cost({name, circuit}, cost);
            row.push_back(cost.source);
            costs.add(row);
        };
        const CodecCost cost = code->cost(preference);
        add(code->name(), "encoder", cost.encoder);
        add("", "decoder", cost.decoder);
    }
    promises.print();
    if (codes.size() > 20)
        fmt::print(
            "\nOther sizes of secded, bch<t>, rs<m> and ols<t> can be named too, as bch4-56-32.\n");
    for (const CodePtr& code : codes) {
        for (const std::string& caveat : code->caveats()) fmt::print("\n{}\n", caveat);
    }
    fmt::print("\n");
    costs.print();
}

int list_codes(const Invocation& call) {
    const CostPreference preference = costs_asked(call).value_or(CostPreference::published);
    std::vector<CodePtr> codes;
    for (const std::string& name :
         call.operands().empty() ? call.catalogue().names() : call.operands()) {
        codes.push_back(call.code(name));
    }
    (call.json() ? print_codes_json : print_codes_tables)(codes, preference);
    return 0;
}

}  // namespace

Command codes_command() {
    return {"codes",
            "list the codes, with their guarantees and costs",
            {"[CODE...]", 0, Operands::any_number},
            {costs_option()},
            {"mbusim codes", "mbusim codes clc-a-65-32 secded-39-32 --costs synthesised"},
            list_codes};
}

}  // namespace mbusim::commands
