#include <mbusim/codes/families/hvd.hpp>
#include <mbusim/codes/families/parity3d.hpp>

#include "verilog_functions.hpp"

namespace mbusim {
namespace verilog {
namespace {

/// A code's lines, numbered through all its directions.
class ParityLines {
public:
    explicit ParityLines(const LineParityCode& code) : code_(code) {
        for (const LineParityCode::Direction& direction : code.directions()) {
            starts_.push_back(count());
            lines_.insert(lines_.end(), direction.begin(), direction.end());
        }
    }

    unsigned count() const { return static_cast<unsigned>(lines_.size()); }
    unsigned count(unsigned direction) const {
        return static_cast<unsigned>(code_.directions()[direction].size());
    }
    std::string of_direction(const std::string& bus, unsigned direction) const {
        return slice(bus, starts_[direction], count(direction));
    }

    std::vector<unsigned> through(unsigned data_bit) const {
        std::vector<unsigned> found;
        for (unsigned line = 0; line < count(); ++line) {
            if (Bits(lines_[line].data).test(data_bit)) found.push_back(line);
        }
        return found;
    }

    /// Defines parities_of(), and the wires `stored` and `syndrome`.
    void write_syndrome(Module& module) const {
        module.define_by_bit({"The parity of each line: rows, columns, then the diagonals.",
                              count(), "parities_of", input(code_.k(), "bits")},
                             terms(count(), [&](unsigned line) {
                                 return parity_of("bits", Bits(lines_[line].data).positions());
                             }));
        std::vector<unsigned> cells;
        cells.reserve(lines_.size());
        for (const LineParityCode::Line& line : lines_) cells.push_back(line.cell);
        module.comment("The stored data, and the lines that fail.");
        module.bus(code_.k(), "stored", selection("codeword", code_.grid().data_cells()));
        module.bus(count(), "syndrome", "parities_of(stored) ^ " + selection("codeword", cells));
    }

private:
    const LineParityCode& code_;
    std::vector<LineParityCode::Line> lines_;
    std::vector<unsigned> starts_;
};

void define_vote(Module& module, const Hvd& code, const ParityLines& lines) {
    module.define({"Whether three or four of these are set.", 1, "most_of", input(4, "four")},
                  {"most_of = (&four[1:0] && |four[3:2]) || (&four[3:2] && |four[1:0])"});
    module.define_by_bit({"The data bits with at least three of their four lines failing.",
                          code.k(), "outvoted", input(lines.count(), "failing")},
                         terms(code.k(), [&](unsigned index) {
                             return "most_of(" + selection("failing", lines.through(index)) + ")";
                         }));
}

/// The wire `suspects`: the data bits of the line on which the decoder guesses.
void write_suspects(Module& module, const Hvd& code, const ParityLines& lines) {
    module.comment(
        "Of three flips, each has a line to itself in some direction. Take the first direction "
        "with three failing lines, and the first of those.");
    const std::size_t directions = code.directions().size();
    module.bus("has_three", terms(directions, [&](unsigned direction) {
                   return ones(module, lines.count(direction),
                               lines.of_direction("syndrome", direction)) +
                          " == 3";
               }));
    module.bus(directions, "direction", "has_three & -has_three");
    module.bus(lines.count(), "chosen", joined(terms(directions, [&](unsigned direction) {
                   return gated(lines.count(direction), bit("direction", direction),
                                filled("%1% & -%1%", lines.of_direction("syndrome", direction)));
               })));
    module.bus("suspects", terms(code.k(), [&](unsigned index) {
                   return "|" + selection("chosen", lines.through(index));
               }));
}

}  // namespace
}  // namespace verilog

std::optional<Code::Circuit> Parity3d::circuit() const {
    using namespace verilog;
    Module module;
    const ParityLines lines(*this);
    const unsigned rows = data_rows();
    const unsigned columns = data_columns();
    lines.write_syndrome(module);
    module.bus(rows, "sh", lines.of_direction("syndrome", 0));
    module.bus(columns, "sv", lines.of_direction("syndrome", 1));
    module.bus(lines.count(2), "sdg", lines.of_direction("syndrome", 2));

    module.comment("SV is taken as the error of one row. Does that account for every line?");
    const std::string padding = literal(rows - 1, 0);
    module.bus("explains", terms(rows, [&](unsigned row) {
                   return filled("sdg == {%1%, sv} << %2% && sh == {%1%, ^sv} << %3%", padding,
                                 rows - 1 - row, row);
               }));
    module.assign("data", "stored ^ " + joined(terms(rows, [&](unsigned row) {
                              return gated(columns, bit("explains", row), "sv");
                          })));
    module.comment("A lone failing line is a flip in its parity cell.");
    module.status("|syndrome", "~|explains && " + several(module, lines.count(), "syndrome"));
    return Circuit{module.text()};
}

std::optional<Code::Circuit> Hvd::circuit() const {
    using namespace verilog;
    Module module;
    const ParityLines lines(*this);
    lines.write_syndrome(module);
    define_vote(module, *this, lines);

    module.comment("A line that still fails after the vote counts as a flip in its parity cell.");
    module.bus(k(), "voted", "outvoted(syndrome)");
    module.wire(
        "vote_fits",
        ones(module, k() + lines.count(), "{voted, syndrome ^ parities_of(voted)}") + " <= 2");

    write_suspects(module, *this, lines);
    module.comment(
        "Guess each cell of that line, and let the vote find the other two. A row has one cell in "
        "each column, and any other line at most one in each row.");
    const Terms fits = numbered("fits", 0, data_rows());
    Terms repairs;
    for (unsigned index = 0; index < fits.size(); ++index) {
        module.bus(
            k(), filled("guess%s", index),
            filled("suspects & (direction[0] ? %s : %s)", literal(k(), directions()[1][index].data),
                   literal(k(), directions()[0][index].data)));
        const std::string flips = filled("flips%s", index);
        module.bus(k(), flips,
                   filled("guess%1% ^ outvoted(syndrome ^ parities_of(guess%1%))", index));
        module.wire(fits[index], filled("%s == 3 && parities_of(%s) == syndrome",
                                        ones(module, k(), flips), flips));
        repairs.push_back(gated(k(), fits[index], flips));
    }
    module.comment("Only one set of three cells can fit, so the guesses that do all agree.");
    module.assign("data", filled("stored ^ (vote_fits ? voted : %s)", any_of(repairs)));
    module.status("|syndrome", filled("!vote_fits && !(%s)", any_of(fits)));
    return Circuit{module.text()};
}

}  // namespace mbusim
