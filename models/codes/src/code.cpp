#include <mbusim/codes/code.hpp>

#include <mbusim/base/input_error.hpp>

namespace mbusim {

Code::Code(Description description, Grid grid)
    : description_(std::move(description)), grid_(std::move(grid)) {}

std::vector<DecodeStep> Code::explain(const Bits& cells) const {
    const Bits raw = grid_.data_of(cells);
    const Bits failing = encode(raw) ^ cells;
    return {{"decoder",
             {"check cells that disagree with the stored data: " + grid_.names_of(failing)},
             grid_.place(decode(cells).data ^ raw)}};
}

CodecCost Code::cost(CostPreference preference) const {
    const auto choose = [&](const KnownCost& known, CircuitCost CodecCost::*circuit) {
        if (preference == CostPreference::synthesised && known.synthesised) {
            return *known.synthesised;
        }
        if (known.stated) return *known.stated;
        return known.synthesised ? *known.synthesised : estimate_cost(*this).*circuit;
    };
    return {choose(known_costs_.encoder, &CodecCost::encoder),
            choose(known_costs_.decoder, &CodecCost::decoder)};
}

std::string code_name(const std::string& family, const Grid& grid) {
    // Not through a stream, which the host program's locale could make write 1,024.
    return family + '-' + std::to_string(grid.cell_count()) + '-' +
           std::to_string(grid.data_cells().size());
}

}  // namespace mbusim
