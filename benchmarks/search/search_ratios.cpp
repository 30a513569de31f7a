// The silent FIT of (40,32) codes that are tailored for 30 s on one core.

#include <fstream>
#include <nlohmann/json.hpp>

#include "harness/script.hpp"

namespace mbusim::bench {

void register_ratios() {
    for (const auto& [interleave, target] : {std::pair{1, 2.1e4}, {2, 5.0}, {4, 0.027}}) {
        const std::string script =
            fmt::format(R"("$1" search --config "{}/benchmarks/search/equal-clusters.toml" )"
                        "--set memory.interleave={} --correct 1,11 --check-bits 8 --jobs 1 --json",
                        MBUSIM_SOURCE_DIR, interleave);
        const Measure silent_fit = [=] {
            const auto result = nlohmann::json::parse(std::ifstream(printed_by(script)));
            return result.at("lifetime").at(0).at("fit").at("silent").get<double>();
        };
        compare({fmt::format("silent FIT at interleave {}", interleave), silent_fit,
                 [] { return 1.0; }, Ratio::Kind::cost_at_most, target, 1});
    }
}

}  // namespace mbusim::bench
