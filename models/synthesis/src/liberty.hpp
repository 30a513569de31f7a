#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace mbusim::synthesis {

inline constexpr const char* liberty_cure =
    "give a whole standard-cell library in the liberty (.lib) format, with --liberty for each of "
    "its files";

/// A standard-cell library, from one liberty file or several.
struct CellLibrary {
    /// Leaves out the cells that the shell patterns of `dont_use` match. Throws InputError.
    CellLibrary(const std::vector<std::filesystem::path>& files,
                const std::vector<std::string>& dont_use);

    /// Each file as it is, for OpenSTA.
    std::vector<std::string> texts;
    /// All cells that may be used, as one library: Yosys 0.23 can neither map to several files nor
    /// leave a cell out.
    std::string for_mapping;
    /// Of those cells, by name. Not every Yosys reports an area in a form for programs.
    std::map<std::string, std::optional<double>> areas_um2;

private:
    void add(std::string_view text, const std::vector<std::string>& dont_use);

    std::set<std::pair<std::string, std::string>> groups_;  ///< keyword and name
    std::string units_;
};

}  // namespace mbusim::synthesis
