#include <mbusim/codes/families/mrsc.hpp>

#include "../counting.hpp"
#include "../families.hpp"

namespace mbusim::verilog {

void write_decoder(Module& module, const Mrsc& code) {
    const Grid& grid = code.grid();
    const auto syndrome_of = [&](unsigned cell) { return "s_" + grid.name_of(cell); };
    const auto group = [&](std::uint32_t mask) {
        const std::vector<unsigned> cells = Bits(mask).positions();
        return joined(
            terms(cells.size(), [&](unsigned index) { return syndrome_of(cells[index]); }));
    };

    module.comment("A syndrome for each check cell.");
    for (const Mrsc::Equation& equation : Mrsc::equations()) {
        std::vector<unsigned> cells{equation.cell};
        for (const unsigned index : equation.data_bits) cells.push_back(grid.data_cells()[index]);
        module.wire(syndrome_of(equation.cell), parity_of("codeword", cells));
    }
    constexpr std::uint32_t cb_cells = Mrsc::cb13_cells | Mrsc::cb24_cells;
    module.wire("any_sdi", "|" + group(Mrsc::di_cells));
    module.wire("any_sp", "|" + group(Mrsc::p_cells));
    module.bus(weight(cb_cells), "scb", group(cb_cells));

    module.comment(
        "With neither SDi nor SP, the flips are taken to lie in the Cb cells themselves.");
    module.wire("correcting", fmt::format("(any_sdi && any_sp) || ((any_sdi || any_sp) && {})",
                                          several(module, weight(cb_cells), "scb")));

    module.comment("The region with more votes takes SCb. A tie is region 3.");
    constexpr unsigned voters = weight(Mrsc::region_1_votes);
    module.bus(highest_bit(voters) + 1, "votes1",
               ones(module, voters, group(Mrsc::region_1_votes)));
    module.bus(highest_bit(voters) + 1, "votes2",
               ones(module, voters, group(Mrsc::region_2_votes)));
    module.wire("region1", "correcting && votes1 > votes2");
    module.wire("region2", "correcting && votes1 < votes2");
    module.wire("region3", "correcting && votes1 == votes2");

    std::vector<Terms> flips(code.n());
    for (unsigned index = 0; index < Mrsc::regions.size(); ++index) {
        const Mrsc::Region& region = Mrsc::regions[index];
        for (const auto& [cb_column, column] : {std::pair{Mrsc::cb13_cells, region.column_13},
                                                std::pair{Mrsc::cb24_cells, region.column_24}}) {
            unsigned row = 0;
            for (const unsigned cell : Bits(cb_column).positions()) {
                flips[grid.cell_at(row++, column)].push_back(
                    fmt::format("region{} & {}", index + 1, syndrome_of(cell)));
            }
        }
    }
    for (unsigned index = 0; index < code.k(); ++index) {
        const unsigned cell = grid.data_cells()[index];
        module.assign(bit("data", index),
                      fmt::format("codeword[{}] ^ ({})", cell, any_of(flips[cell])));
    }
    module.comment("The paper's decoder has no failure flag.");
    module.status("any_sdi || any_sp || |scb", "1'b0");
}

}  // namespace mbusim::verilog
