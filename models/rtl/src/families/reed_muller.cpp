#include <mbusim/codes/families/reed_muller.hpp>

#include "../counting.hpp"
#include "../families.hpp"

namespace mbusim::verilog {
namespace {

constexpr unsigned rm_points = 1U << ReedMuller::variables;

std::string transform(Module& module, const std::string& value) {
    Terms statements{"transform = bits"};
    for (unsigned variable = 0; variable < ReedMuller::variables; ++variable) {
        statements.push_back(fmt::format("transform = transform ^ (transform << {} & {})",
                                         1U << variable,
                                         literal(rm_points, ReedMuller::cells_of(1U << variable))));
    }
    module.define({"Turns a polynomial's coefficients into its values, and its values into its "
                   "coefficients.",
                   rm_points, "transform", input(rm_points, "bits")},
                  statements);
    return "transform(" + value + ")";
}

std::string monomial_suffix(unsigned monomial) {
    std::string name;
    for (const unsigned variable : Bits(monomial).positions()) name += fmt::format("x{}", variable);
    return name.empty() ? "1" : name;
}

/// Elects the terms of one degree from `cells`, and returns what is left without them.
std::string subtract_terms(Module& module, unsigned degree, const std::string& cells, Terms& ties) {
    module.comment(fmt::format(
        "The votes on each term of degree {}: 11 elects it, and 01 is a tie, which does not.",
        degree));
    const unsigned total = rm_points >> degree;
    const std::string elected = fmt::format("elected{}", degree);
    Terms coefficients;
    for (const unsigned monomial : ReedMuller::monomials(degree)) {
        const std::vector<std::uint32_t> voters = ReedMuller::voters(monomial);
        const std::string ballots = degree == 0 ? cells : joined(terms(total, [&](unsigned voter) {
            return parity_of(cells, Bits(voters[voter]).positions());
        }));
        const std::string votes = "votes_" + monomial_suffix(monomial);
        module.bus(2, votes, at_least(module, total, total / 2, 2, ballots));
        ties.push_back(votes + " == 2'b01");
        coefficients.push_back(gated(rm_points, bit(votes, 1), literal(rm_points, 1U << monomial)));
    }
    module.bus(rm_points, elected, any_of(coefficients));
    return xor_of({cells, transform(module, elected)});
}

}  // namespace

void write_encoder(Module& module, const ReedMuller& code) {
    const Grid& grid = code.grid();
    module.comment("The data is the polynomial's value at the points with at most two ones.");
    module.verbatim(fmt::format("    wire [{}:0] placed;\n", rm_points - 1));
    module.assign(selection("placed", grid.data_cells()), "data");
    module.assign(selection("placed", grid.check_cells()), literal(code.n() - code.k(), 0));
    module.comment(
        "A coefficient depends only on the points within its monomial, which all hold data.");
    module.bus(
        rm_points, "coefficients",
        all_of({transform(module, "placed"), literal(rm_points, Bits::at(grid.data_cells()))}));
    const std::string data_cells = literal(rm_points, Bits::at(grid.data_cells()));
    module.assign("codeword", fmt::format("placed | ({} & ~{})", transform(module, "coefficients"),
                                          data_cells));
}

void write_decoder(Module& module, const ReedMuller& code) {
    Terms ties;
    std::string cells = "codeword";
    for (unsigned degree = ReedMuller::order + 1; degree-- > 0;) {
        const std::string rest = subtract_terms(module, degree, cells, ties);
        cells = degree == 0 ? "errors" : fmt::format("residue{}", degree);
        module.bus(rm_points, cells, rest);
    }
    module.comment("The cells take the values of the elected polynomial.");
    const std::vector<unsigned>& data_cells = code.grid().data_cells();
    module.assign("data",
                  xor_of({selection("codeword", data_cells), selection("errors", data_cells)}));
    module.status("|errors", any_of(ties));
}

}  // namespace mbusim::verilog
