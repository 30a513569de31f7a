#include <array>
#include <map>

#include <mbusim/codes/families/pcosa.hpp>
#include <mbusim/codes/families/pcosa_large.hpp>

#include "verilog_functions.hpp"

namespace mbusim {
namespace verilog {
namespace {

/// The sum of some of the rows, which works on every column at once.
std::string sum_of_rows(const Terms& rows, const std::vector<unsigned>& chosen) {
    return xor_of(terms(chosen.size(), [&](unsigned index) { return rows[chosen[index]]; }));
}

std::string any_row_fails(Module& module, const HammingRow& line_code, const Terms& rows) {
    const std::string syndrome =
        hamming_syndrome(module, line_code, slice("line", 0, line_code.length()));
    module.define({"Whether a line fails a Hamming check or its parity.", 1, "fails",
                   input(line_code.length() + 1, "line")},
                  {filled("fails = |%s || ^line", syndrome)});
    return any_of(terms(rows.size(), [&](unsigned row) { return "fails(" + rows[row] + ")"; }));
}

/// The codeword for `data`. Its rows become the wires coded0, coded1...
std::string product_codeword(Module& module, const ProductCode& code) {
    const HammingRow& line_code = code.line_code();
    const unsigned width = line_code.data_bits();
    const Terms rows = numbered("coded", 0, code.side());
    const auto equations = line_equations(line_code);
    for (unsigned row = 0; row < code.side(); ++row) {
        module.bus(code.side(), rows[row],
                   row < width ? encode_line(module, line_code, slice("data", row * width, width))
                               : sum_of_rows(rows, equations[row]));
    }
    return joined(rows);
}

std::string encoder_of(const ProductCode& code) {
    Module module;
    module.comment("The data rows, then sums of whole rows, which encode every column at once.");
    module.assign("codeword", product_codeword(module, code));
    return module.text();
}

constexpr unsigned pcosa_side = 8;
constexpr unsigned pcosa_cells = pcosa_side * pcosa_side;
constexpr std::array<const char*, 4> pcosa_syndromes{"sc1", "sp1", "sc2", "sp2"};

/// A row of the paper's tables: the wire that says that it applies, and what it does.
struct PcosaRule {
    std::string wire;
    Pcosa::Steps steps;
};

void define_pcosa_functions(Module& module, const Pcosa& code) {
    const std::string cells = input(pcosa_cells, "cells");
    const auto for_each_row = [&](Module::Function function, const std::string& statement) {
        function.locals = {"integer i"};
        module.define(function, {"for (i = 0; i < 8; i = i + 1) " + statement});
    };
    for_each_row(
        {"The rows that fail a Hamming check.", pcosa_side, "failing_checks", cells},
        "failing_checks[i] = |" + hamming_syndrome(module, code.line_code(), "cells[8*i +: 7]"));
    for_each_row({"The rows that fail their parity.", pcosa_side, "failing_parity", cells},
                 "failing_parity[i] = ^cells[8*i +: 8]");
    for_each_row(
        {"What SEC-DED flips in every row.", pcosa_cells, "single_errors", cells},
        "single_errors[8*i +: 8] = " + single_error(module, code.line_code(), "cells[8*i +: 8]"));
    for_each_row({"The cells where a set of rows crosses a set of columns.", pcosa_cells,
                  "crossing", input(pcosa_side, "across") + ", " + input(pcosa_side, "down")},
                 "crossing[8*i +: 8] = {8{across[i]}} & down");
    module.define({"Rows become columns.", pcosa_cells, "transposed", cells, {"integer i"}},
                  {"for (i = 0; i < 64; i = i + 1) transposed[i] = cells[i % 8 * 8 + i / 8]"});
    module.define({"The first of a set of lines.", pcosa_side, "first", input(pcosa_side, "lines")},
                  {"first = lines & -lines"});
    module.define({"That line and the next.", pcosa_side, "first_two", input(pcosa_side, "lines")},
                  {"first_two = first(lines) | first(lines) << 1"});
}

std::string rows_mask(unsigned first, unsigned end) {
    return literal(pcosa_cells, low_mask(end * pcosa_side) & ~low_mask(first * pcosa_side));
}

void write_pcosa_syndromes(Module& module, const std::string& stage) {
    module.bus(pcosa_cells, stage + "_columns", "transposed(" + stage + ")");
    for (unsigned index = 0; index < pcosa_syndromes.size(); ++index) {
        module.bus(pcosa_side, stage + "_" + pcosa_syndromes[index],
                   filled("failing_%s(%s%s)", index % 2 == 0 ? "checks" : "parity", stage,
                          index < 2 ? "" : "_columns"));
    }
}

/// The cells that a step flips, where %1% stands for the stage before it.
std::string flips_of(Pcosa::Step step, unsigned data_rows) {
    using Step = Pcosa::Step;
    switch (step) {
        case Step::hamming_rows: return "single_errors(%1%) & " + rows_mask(0, data_rows);
        case Step::hamming_columns: return "transposed(single_errors(%1%_columns))";
        case Step::sc1_by_sp2: return "crossing(%1%_sc1, %1%_sp2)";
        case Step::sp1_by_sc2: return "crossing(%1%_sp1, %1%_sc2)";
        case Step::sp1_by_sp2: return "crossing(%1%_sp1, %1%_sp2)";
        case Step::square: return "crossing(first_two(%1%_sc1), first_two(%1%_sc2))";
        case Step::upper_of_double: return "crossing(first(%1%_sp1), %1%_sc2 & ~%1%_sp2)";
        case Step::lower_of_double: return "crossing(%1%_sp1 ^ first(%1%_sp1), %1%_sc2 & ~%1%_sp2)";
        case Step::none: break;
    }
    return literal(pcosa_cells, 0);
}

/// Of a count that is held as so many ones.
std::string counts_exactly(const std::string& wire, unsigned count) {
    return count == 0 ? "!" + bit(wire, 0) : slice(wire, count - 1, 2) + " == 2'b01";
}

Terms conditions_of(const Pcosa::SindRule& rule) {
    return terms(rule.sind.size(), [&](unsigned index) {
        const std::string wire = filled("count_%s", pcosa_syndromes[index]);
        return rule.sind[index] == Pcosa::some ? bit(wire, 0)
                                               : counts_exactly(wire, rule.sind[index]);
    });
}

Terms conditions_of(const Pcosa::SizeRule& rule) {
    const auto larger_is = [](unsigned direction, unsigned count) {
        const auto around = [&](const char* syndrome) {
            return slice(filled("count_%s%s", syndrome, direction), count - 1, 2);
        };
        return filled("(%s | %s) == 2'b01", around("sc"), around("sp"));
    };
    Terms conditions{"no_zero", larger_is(1, rule.rows), larger_is(2, rule.columns)};
    if (rule.needs == Pcosa::Needs::double_row) conditions.emplace_back("double_row");
    if (rule.needs == Pcosa::Needs::double_column) conditions.emplace_back("double_column");
    return conditions;
}

std::vector<PcosaRule> write_pcosa_rules(Module& module) {
    module.comment(
        "sind counts the four syndromes, each as so many ones: 0011 is two, and 1111 is four or "
        "more. An OR of such counts is the larger. A line with SC but not SP has a double error.");
    constexpr unsigned most = 4;
    for (const std::string syndrome : pcosa_syndromes) {
        module.bus(most, "count_" + syndrome,
                   at_least(module, pcosa_side, 1, most, "stage0_" + syndrome));
    }
    module.wire("no_zero", "count_sc1[0] && count_sp1[0] && count_sc2[0] && count_sp2[0]");
    module.wire("double_row", "|(stage0_sc1 & ~stage0_sp1)");
    module.wire("double_column", "|(stage0_sc2 & ~stage0_sp2)");

    module.comment("The paper's tables. The first rule that fits applies.");
    Terms fits;
    Terms sources;
    std::vector<PcosaRule> rules;
    const auto add = [&](const auto& table) {
        for (const auto& rule : table) {
            rules.push_back({bit("applies", fits.size()), rule.steps});
            fits.push_back(all_of(conditions_of(rule)));
            sources.emplace_back(rule.source);
        }
    };
    add(Pcosa::sind_rules);
    add(Pcosa::size_rules);
    module.bus("fits", fits, sources);
    module.bus("applies", terms(fits.size(), [&](unsigned rule) {
                   return bit("fits", rule) + (rule == 0 ? "" : " && ~|" + slice("fits", 0, rule));
               }));
    rules.push_back({"~|fits", Pcosa::default_steps});
    return rules;
}

/// The cells after each rule's step of this number.
std::string after_step(Module& module, const Pcosa& code, const std::vector<PcosaRule>& rules,
                       unsigned number) {
    const std::string stage = filled("stage%s", number);
    std::map<Pcosa::Step, Terms> rules_of_step;
    for (const PcosaRule& rule : rules) rules_of_step[rule.steps.at(number)].push_back(rule.wire);
    rules_of_step.erase(Pcosa::Step::none);
    Terms flips;
    for (const auto& [step, wires] : rules_of_step) {
        const std::string cells = flips_of(step, code.line_code().data_bits());
        flips.push_back(filled("%s_flips%s", stage, flips.size()));
        module.bus(pcosa_cells, flips.back(),
                   gated(pcosa_cells, any_of(wires), filled(cells, stage)));
    }
    return filled("%s ^ (%s)", stage, any_of(flips));
}

}  // namespace
}  // namespace verilog

std::optional<Code::Circuit> Pcosa::circuit() const {
    using namespace verilog;
    Module module;
    define_pcosa_functions(module, *this);
    module.comment(
        "SEC-DED on the C2 rows, then SC1 and SP1 of the rows, SC2 and SP2 of the columns.");
    module.bus(pcosa_cells, "stage0",
               filled("codeword ^ (single_errors(codeword) & %s)",
                      rows_mask(first_c2_row, pcosa_side - 1)));
    write_pcosa_syndromes(module, "stage0");
    const std::vector<PcosaRule> rules = write_pcosa_rules(module);

    module.comment("The rule's first step.");
    module.bus(pcosa_cells, "stage1", after_step(module, *this, rules, 0));
    module.comment("Its second, from syndromes that are taken afresh.");
    write_pcosa_syndromes(module, "stage1");
    module.bus(pcosa_cells, "mended", after_step(module, *this, rules, 1));
    module.assign("data", selection("mended", grid().data_cells()));
    module.wire("unused_checks", "|" + selection("mended", grid().check_cells()));

    module.comment(
        "The failure flag, which the paper's decoder does not have: this data's codeword is "
        "further from the stored cells than the code can correct.");
    module.bus(pcosa_cells, "differences", "codeword ^ " + product_codeword(module, *this));
    module.status("|differences",
                  filled("%s > %s", ones(module, pcosa_cells, "differences"), radius));
    return Circuit{module.text(), encoder_of(*this)};
}

std::optional<Code::Circuit> PcosaLarge::circuit() const {
    using namespace verilog;
    Module module;
    const Terms stored = slices("codeword", side(), side());
    const auto mended_row = [&](unsigned row) {
        return xor_of({stored[row], single_error(module, line_code(), stored[row])});
    };
    module.comment("SEC-DED on every row.");
    const Terms rows = module.buses(side(), "row", terms(side(), mended_row));

    module.comment("The columns that then fail each Hamming check, and their parity.");
    const Terms checks =
        module.buses(side(), "check", terms(line_code().check_bits(), [&](unsigned check) {
                         return sum_of_rows(rows, cells_checked_by(line_code(), check));
                     }));
    module.bus(side(), "odd", xor_of(rows));
    module.bus(side(), "any_check", any_of(checks));

    module.comment(
        "SEC-DED on every column: a row flips in the odd columns whose syndrome names it.");
    const Terms mended = numbered("mended", 0, side());
    for (unsigned row = 0; row < side(); ++row) {
        const Bits syndrome(
            row < line_code().length() ? line_code().syndrome(std::uint64_t{1} << row) : 0);
        const Terms named = terms(checks.size(), [&](unsigned check) {
            return (syndrome.test(check) ? "" : "~") + checks[check];
        });
        module.bus(side(), mended[row], filled("%s ^ (odd & %s)", rows[row], all_of(named)));
    }
    module.assign("data", joined(terms(line_code().data_bits(), [&](unsigned row) {
                      return slice(mended[row], 0, line_code().data_bits());
                  })));

    module.comment("The word is flagged if a row still fails, or a column with an even error.");
    module.wire("row_failed", any_row_fails(module, line_code(), stored));
    module.wire("row_still_fails", any_row_fails(module, line_code(), mended));
    module.status("row_failed || |(odd | any_check)", "row_still_fails || |(any_check & ~odd)");
    return Circuit{module.text(), encoder_of(*this)};
}

}  // namespace mbusim
