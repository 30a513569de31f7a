#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

namespace mbusim::test {

/// A study with no points, over these codes and ways of interleaving, at "1 GHz" and "2 GHz".
/// Code i stores 40 + 8 i cells for 32 bits. A mission lasts 1,000 hours.
nlohmann::ordered_json study_of(const std::vector<std::string>& codes,
                                const std::vector<int>& interleaves);

struct MadeUpPoint {
    std::vector<int> at;      ///< the index of the code, the interleaving and the clock
    std::vector<double> fit;  ///< value, low, high
    double slowdown = 1;
};

void add_point(nlohmann::ordered_json& study, const MadeUpPoint& point);

/// The page of `codes` codes, "code0" and up, each interleaved by 1, 2 and 4, at both clocks. Each
/// step in code or interleaving lowers FIT, and the faster clock doubles it.
std::string regular_page(int codes);

}  // namespace mbusim::test
