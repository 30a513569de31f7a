// Event lists, coordinates and logical logs, and the steps that are fitted to them.

#include <numeric>

#include <mbusim/analysis/beam_test.hpp>
#include <mbusim/config/radiation_files.hpp>

#include "target.hpp"

namespace mbusim::fuzz {
namespace {

bool read_any_flips(std::string_view input) {
    const TestedPart part{1 << 14, input.size() % 2 == 0 ? 8U : 9U};
    std::vector<std::string> warnings;
    return accepts([&] {
        const BeamEvents found = group_into_events(
            read_beam_flips({saved("flips", input)}, part, warnings), {3, part.bits});
        require(std::accumulate(found.sizes.begin(), found.sizes.end(), std::uint64_t{0}) ==
                    found.events,
                "each event has a size");
        if (input.size() % 8 != 0 || found.shapes.empty()) return;
        double taken = 0;
        for (const Step& step : fit_steps(found.shapes)) taken += step.weight;
        require(taken > 0.8 * static_cast<double>(found.cells - found.events) - 1e-9,
                "each cell but the first took a step");
    });
}

std::vector<std::string> flip_seeds() {
    return {"run,cluster,x,y\na,1,10,5\na,1,12,6\na,2,-7,7\nb,1,0,0\nb,1,0,1\nb,1,3,1\n",
            "Y;X;Round\n5;5;1\n6;5;1\n90;5;1\n7;7;2\n",
            "Address,Content,Pattern,Cycle\n0x10,0x54,0x55,1\n0x110,0x54,0x55,1\n0x21,3,0,2\n0x121,"
            "1,0,2\n7,1,0,3\n0x107,1,0,3\n"};
}

const Target flips_target("flips", read_any_flips, flip_seeds);

}  // namespace
}  // namespace mbusim::fuzz
