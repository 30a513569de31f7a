#include <mbusim/codes/families/reed_muller.hpp>

#include <array>

#include <mbusim/base/input_error.hpp>

#include "family.hpp"
#include "verilog_functions.hpp"

namespace mbusim {
namespace {

constexpr unsigned rm_points = 1U << ReedMuller::variables;
/// For each variable, the points where it is 1.
constexpr std::array<std::uint32_t, ReedMuller::variables> points_of_variable{
    0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000};

/// The masks with this many ones, as a set: monomials of a degree, or points of a weight.
constexpr std::uint32_t masks_of_weight(unsigned ones) {
    std::uint32_t masks = 0;
    for (unsigned mask = 0; mask < rm_points; ++mask)
        masks |= (weight(mask) == ones ? 1U : 0U) << mask;
    return masks;
}
constexpr std::array<std::uint32_t, ReedMuller::order + 1> monomials_of_degree{
    masks_of_weight(0), masks_of_weight(1), masks_of_weight(2)};
constexpr std::uint32_t rm_information_set =
    masks_of_weight(0) | masks_of_weight(1) | masks_of_weight(2);

/// Turns a polynomial's coefficients into its values, and its values into its coefficients.
std::uint32_t moebius_transform(std::uint32_t bits) {
    for (unsigned variable = 0; variable < ReedMuller::variables; ++variable) {
        bits ^= (bits << (1U << variable)) & points_of_variable[variable];
    }
    return bits;
}

/// How many of a monomial's voters have odd parity. Each fold adds the cells along one variable.
unsigned votes_for(unsigned monomial, std::uint32_t cells) {
    for (unsigned rest = monomial; rest != 0; rest &= rest - 1) {
        const unsigned variable = lowest_bit(rest);
        cells = (cells ^ cells << (1U << variable)) & points_of_variable[variable];
    }
    return weight(cells);
}

/// The stored cells less the terms decided so far; at the end, the error pattern.
struct ReedResidue {
    std::uint32_t cells;
    bool tied = false;

    void subtract_terms(unsigned degree) {
        const unsigned half = (rm_points >> degree) / 2;
        std::uint32_t coefficients = 0;
#pragma GCC unroll 10
        for (std::uint32_t rest = monomials_of_degree[degree]; rest != 0; rest &= rest - 1) {
            const unsigned monomial = lowest_bit(rest);
            const unsigned votes = votes_for(monomial, cells);
            coefficients |= (votes > half ? 1U : 0U) << monomial;
            tied |= votes == half;
        }
        cells ^= moebius_transform(coefficients);
    }
};

Grid reed_muller_grid() {
    Grid::Row cells;
    unsigned data = 0;
    for (unsigned point = 0; point < rm_points; ++point) {
        cells.push_back(weight(point) <= ReedMuller::order ? concat('D', data++)
                                                           : concat('C', point - data));
    }
    return Grid::wrapped(cells, 8);
}

std::string monomial_name(unsigned monomial) {
    std::string name;
    for (const unsigned variable : Bits(monomial).positions()) name += concat('x', variable);
    return name.empty() ? "constant" : name;
}

}  // namespace

std::vector<unsigned> ReedMuller::monomials(unsigned degree) {
    return Bits(masks_of_weight(degree)).positions();
}

std::uint32_t ReedMuller::cells_of(unsigned monomial) {
    return moebius_transform(1U << monomial);
}

std::vector<std::uint32_t> ReedMuller::voters(unsigned monomial) {
    std::vector<std::uint32_t> sets;
    for (const unsigned corner : Bits(cells_of(monomial)).positions()) {
        sets.push_back(0);
        for (unsigned point = 0; point < rm_points; ++point) {
            if ((point | monomial) == corner) sets.back() |= 1U << point;
        }
    }
    return sets;
}

// A tie gives 0, which is right for some data and wrong for other.
ReedMuller::ReedMuller()
    : Code(correcting_any(3, {code_name("rm", reed_muller_grid()), "corrects any 3 flips", true}),
           reed_muller_grid()) {}

Bits ReedMuller::encode(const Bits& data) const {
    const auto placed = static_cast<std::uint32_t>(grid().place(data).limb(0));
    // A coefficient depends only on the points within its monomial, and those all hold data.
    return Bits(moebius_transform(moebius_transform(placed) & rm_information_set));
}

Decoded ReedMuller::decode(const Bits& cells) const {
    ReedResidue residue{static_cast<std::uint32_t>(cells.limb(0))};
    if ((moebius_transform(residue.cells) & ~rm_information_set) == 0)
        return {grid().data_of(cells)};
    residue.subtract_terms(2);
    residue.subtract_terms(1);
    residue.subtract_terms(0);
    return {grid().data_of(Bits(cells.limb(0) ^ residue.cells)),
            residue.tied ? Status::uncorrectable : Status::corrected};
}

std::vector<DecodeStep> ReedMuller::explain(const Bits& cells) const {
    ReedResidue residue{static_cast<std::uint32_t>(cells.limb(0))};
    std::vector<DecodeStep> steps;
    for (unsigned degree = order + 1; degree-- > 0;) {
        steps.push_back({concat("votes on degree ", degree), {}, {}});
        const unsigned total = rm_points >> degree;
        for (const unsigned monomial : monomials(degree)) {
            const unsigned votes = votes_for(monomial, residue.cells);
            steps.back().notes.push_back(concat(monomial_name(monomial), ": ", votes, " of ", total,
                                                " say 1", 2 * votes == total ? ", a tie" : ""));
        }
        residue.subtract_terms(degree);
    }
    steps.push_back({"correction",
                     {"the cells take the values of the elected polynomial"},
                     Bits(residue.cells)});
    return steps;
}

namespace verilog {
namespace {

std::string transform(Module& module, const std::string& value) {
    Terms statements{"transform = bits"};
    for (unsigned variable = 0; variable < ReedMuller::variables; ++variable) {
        statements.push_back(filled("transform = transform ^ (transform << %s & %s)",
                                    1U << variable,
                                    literal(rm_points, ReedMuller::cells_of(1U << variable))));
    }
    module.define({"Turns a polynomial's coefficients into its values, and its values into its "
                   "coefficients.",
                   rm_points, "transform", input(rm_points, "bits")},
                  statements);
    return "transform(" + value + ")";
}

/// Elects the terms of one degree from `cells`, and returns what is left without them.
std::string subtract_terms(Module& module, unsigned degree, const std::string& cells, Terms& ties) {
    module.comment(filled(
        "The votes on each term of degree %s: 11 elects it, and 01 is a tie, which does not.",
        degree));
    const unsigned total = rm_points >> degree;
    const std::string elected = filled("elected%s", degree);
    Terms coefficients;
    for (const unsigned monomial : ReedMuller::monomials(degree)) {
        const std::vector<std::uint32_t> voters = ReedMuller::voters(monomial);
        const std::string ballots = degree == 0 ? cells : joined(terms(total, [&](unsigned voter) {
            return parity_of(cells, Bits(voters[voter]).positions());
        }));
        const std::string votes = "votes_" + (degree == 0 ? "1" : monomial_name(monomial));
        module.bus(2, votes, at_least(module, total, total / 2, 2, ballots));
        ties.push_back(votes + " == 2'b01");
        coefficients.push_back(gated(rm_points, bit(votes, 1), literal(rm_points, 1U << monomial)));
    }
    module.bus(rm_points, elected, any_of(coefficients));
    return xor_of({cells, transform(module, elected)});
}

std::string encoder_of(const ReedMuller& code) {
    Module module;
    const Grid& grid = code.grid();
    module.comment("The data is the polynomial's value at the points with at most two ones.");
    module.verbatim(filled("    wire [%s:0] placed;\n", rm_points - 1));
    module.assign(selection("placed", grid.data_cells()), "data");
    module.assign(selection("placed", grid.check_cells()), literal(code.n() - code.k(), 0));
    module.comment(
        "A coefficient depends only on the points within its monomial, which all hold data.");
    const std::string data_cells = literal(rm_points, Bits::at(grid.data_cells()));
    module.bus(rm_points, "coefficients", all_of({transform(module, "placed"), data_cells}));
    module.assign("codeword",
                  filled("placed | (%s & ~%s)", transform(module, "coefficients"), data_cells));
    return module.text();
}

}  // namespace
}  // namespace verilog

std::optional<Code::Circuit> ReedMuller::circuit() const {
    using namespace verilog;
    Module module;
    Terms ties;
    std::string cells = "codeword";
    for (unsigned degree = order + 1; degree-- > 0;) {
        const std::string rest = subtract_terms(module, degree, cells, ties);
        cells = degree == 0 ? "errors" : filled("residue%s", degree);
        module.bus(rm_points, cells, rest);
    }
    module.comment("The cells take the values of the elected polynomial.");
    const std::vector<unsigned>& data_cells = grid().data_cells();
    module.assign("data",
                  xor_of({selection("codeword", data_cells), selection("errors", data_cells)}));
    module.status("|errors", any_of(ties));
    return Circuit{module.text(), encoder_of(*this)};
}

}  // namespace mbusim
