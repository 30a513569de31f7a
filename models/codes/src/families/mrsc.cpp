#include <mbusim/codes/families/mrsc.hpp>

#include <mbusim/base/input_error.hpp>

#include "family.hpp"
#include "verilog_functions.hpp"

namespace mbusim {
namespace {

/// The paper's figure 1, whose A1 to A4 are D0 to D3, B1 is D4, and so on.
Grid mrsc_grid() {
    return Grid({row_of({numbered("D", 0, 4), {"Di1", "Di3", "CbA13", "CbA24"}}),
                 row_of({numbered("D", 4, 4), {"Di2", "Di4", "CbB13", "CbB24"}}),
                 row_of({numbered("D", 8, 4), {"P1", "P3", "CbC13", "CbC24"}}),
                 row_of({numbered("D", 12, 4), {"P2", "P4", "CbD13", "CbD24"}})});
}

std::vector<std::uint64_t> mrsc_columns(const Grid& grid) {
    std::vector<std::uint64_t> columns(grid.cell_count());
    for (const Mrsc::Equation& equation : Mrsc::equations()) {
        const std::uint64_t check = std::uint64_t{1} << equation.cell;
        columns[equation.cell] = check;
        for (const unsigned bit : equation.data_bits) columns[grid.data_cells()[bit]] |= check;
    }
    return columns;
}

/// The paper's two conditions and its table 1: region 1, 2 or 3, or 0 to leave the data.
unsigned selected_region(std::uint64_t syndrome) {
    const bool sdi = (syndrome & Mrsc::di_cells) != 0;
    const bool sp = (syndrome & Mrsc::p_cells) != 0;
    const bool several_scb = weight(syndrome & (Mrsc::cb13_cells | Mrsc::cb24_cells)) >= 2;
    // With neither SDi nor SP, the flips are taken to lie in the Cb cells themselves.
    if (!(sdi && sp) && !(several_scb && (sdi || sp))) return 0;

    const unsigned first = weight(syndrome & Mrsc::region_1_votes);
    const unsigned second = weight(syndrome & Mrsc::region_2_votes);
    return first > second ? 1 : first < second ? 2 : 3;
}

std::uint64_t region_flips(std::uint64_t syndrome) {
    const unsigned number = selected_region(syndrome);
    if (number == 0) return 0;
    const Mrsc::Region region = Mrsc::regions[number - 1];
    return (syndrome & Mrsc::cb13_cells) >> (lowest_bit(Mrsc::cb13_cells) - region.column_13) |
           (syndrome & Mrsc::cb24_cells) >> (lowest_bit(Mrsc::cb24_cells) - region.column_24);
}

}  // namespace

std::vector<Mrsc::Equation> Mrsc::equations() {
    const Grid grid = mrsc_grid();
    // The paper's equations 1 to 8, then 9 to 16.
    std::vector<Equation> all{
        {grid.find("Di1"), {0, 5, 8, 13}},  {grid.find("Di2"), {1, 4, 9, 12}},
        {grid.find("Di3"), {2, 7, 10, 15}}, {grid.find("Di4"), {3, 6, 11, 14}},
        {grid.find("P1"), {0, 4, 8, 12}},   {grid.find("P2"), {1, 5, 9, 13}},
        {grid.find("P3"), {2, 6, 10, 14}},  {grid.find("P4"), {3, 7, 11, 15}}};
    for (unsigned row = 0; row < 4; ++row) {
        all.push_back({grid.cell_at(row, lowest_bit(cb13_cells)), {4 * row, 4 * row + 2}});
        all.push_back({grid.cell_at(row, lowest_bit(cb24_cells)), {4 * row + 1, 4 * row + 3}});
    }
    return all;
}

Mrsc::Mrsc()
    : Code(correcting_any(
               1, {code_name("mrsc", mrsc_grid()), "corrects every cluster of up to 2 cells"}),
           mrsc_grid()),
      syndrome_(mrsc_columns(grid())) {}

Bits Mrsc::encode(const Bits& data) const {
    const std::uint64_t placed = grid().place(data).limb(0);
    return Bits(placed | syndrome_(placed));
}

Decoded Mrsc::decode(const Bits& cells) const {
    const std::uint64_t syndrome = syndrome_(cells.limb(0));
    return {grid().data_of(Bits(cells.limb(0) ^ region_flips(syndrome))),
            syndrome == 0 ? Status::clean : Status::corrected};
}

std::vector<DecodeStep> Mrsc::explain(const Bits& cells) const {
    const std::uint64_t syndrome = syndrome_(cells.limb(0));
    const auto failing = [&](std::uint32_t group) {
        return grid().names_of(Bits(syndrome & group));
    };
    const unsigned region = selected_region(syndrome);
    return {{"syndromes",
             {"SDi: " + failing(di_cells), "SP: " + failing(p_cells),
              "SCb: " + failing(cb13_cells | cb24_cells)},
             {}},
            {"region selection",
             {region == 0 ? "the conditions for correcting are not met"
                          : concat(weight(syndrome & region_1_votes), " votes for region 1, ",
                                   weight(syndrome & region_2_votes),
                                   " for region 2: SCb goes to region ", region)},
             Bits(region_flips(syndrome))}};
}

std::optional<Code::Circuit> Mrsc::circuit() const {
    using namespace verilog;
    Module module;
    const auto syndrome_of = [&](unsigned cell) { return "s_" + grid().name_of(cell); };
    const auto group = [&](std::uint32_t mask) {
        const std::vector<unsigned> cells = Bits(mask).positions();
        return joined(
            terms(cells.size(), [&](unsigned index) { return syndrome_of(cells[index]); }));
    };

    module.comment("A syndrome for each check cell.");
    for (const Equation& equation : equations()) {
        std::vector<unsigned> cells{equation.cell};
        for (const unsigned index : equation.data_bits) cells.push_back(grid().data_cells()[index]);
        module.wire(syndrome_of(equation.cell), parity_of("codeword", cells));
    }
    constexpr std::uint32_t cb_cells = cb13_cells | cb24_cells;
    module.wire("any_sdi", "|" + group(di_cells));
    module.wire("any_sp", "|" + group(p_cells));
    module.bus(weight(cb_cells), "scb", group(cb_cells));

    module.comment(
        "With neither SDi nor SP, the flips are taken to lie in the Cb cells themselves.");
    module.wire("correcting", filled("(any_sdi && any_sp) || ((any_sdi || any_sp) && %s)",
                                     several(module, weight(cb_cells), "scb")));

    module.comment("The region with more votes takes SCb. A tie is region 3.");
    constexpr unsigned voters = weight(region_1_votes);
    module.bus(highest_bit(voters) + 1, "votes1", ones(module, voters, group(region_1_votes)));
    module.bus(highest_bit(voters) + 1, "votes2", ones(module, voters, group(region_2_votes)));
    module.wire("region1", "correcting && votes1 > votes2");
    module.wire("region2", "correcting && votes1 < votes2");
    module.wire("region3", "correcting && votes1 == votes2");

    std::vector<Terms> flips(n());
    for (unsigned index = 0; index < regions.size(); ++index) {
        const Region& region = regions[index];
        for (const auto& [cb_column, column] :
             {std::pair{cb13_cells, region.column_13}, std::pair{cb24_cells, region.column_24}}) {
            unsigned row = 0;
            for (const unsigned cell : Bits(cb_column).positions()) {
                flips[grid().cell_at(row++, column)].push_back(
                    filled("region%s & %s", index + 1, syndrome_of(cell)));
            }
        }
    }
    for (unsigned index = 0; index < k(); ++index) {
        const unsigned cell = grid().data_cells()[index];
        module.assign(bit("data", index), filled("codeword[%s] ^ (%s)", cell, any_of(flips[cell])));
    }
    module.comment("The paper's decoder has no failure flag.");
    module.status("any_sdi || any_sp || |scb", "1'b0");
    return Circuit{module.text()};
}

}  // namespace mbusim
