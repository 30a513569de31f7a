#pragma once

#include <gmock/gmock.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "harness/files.hpp"
#include "harness/program.hpp"

namespace mbusim::test {

inline const std::string osu018 = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
inline const std::string small_cells = source_path("tests/data/small_cells.lib");

inline nlohmann::json json_from(std::vector<std::string> arguments,
                                const std::string& folder = "") {
    arguments.emplace_back("--json");
    const ProgramResult result = run_mbusim(arguments, "", folder);
    if (result.status != 0) throw std::runtime_error(result.err);
    return nlohmann::json::parse(result.out);
}

/// `mbusim cost` with these arguments, in the tests' own library unless they name one.
inline std::vector<std::string> cost_of(std::vector<std::string> arguments) {
    if (std::count(arguments.begin(), arguments.end(), "--liberty") == 0) {
        arguments.insert(arguments.end(), {"--liberty", small_cells});
    }
    arguments.insert(arguments.begin(), "cost");
    return arguments;
}

inline std::string refusal_from(const std::vector<std::string>& arguments) {
    const ProgramResult result = run_mbusim(cost_of(arguments));
    EXPECT_EQ(result.status, 2) << result.err;
    EXPECT_EQ(result.out, "");
    return result.err;
}

inline constexpr const char* nand_module =
    "module gate(input a, input b, output y); assign y = ~(a & b); endmodule\n";

/// Area, power and delay.
inline std::vector<double> figures_of(const nlohmann::json& circuit) {
    return {circuit.at("area_um2"), circuit.at("power_mw"), circuit.at("delay_ns")};
}

}  // namespace mbusim::test
