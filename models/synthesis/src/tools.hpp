#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <mbusim/process/process.hpp>
#include <mbusim/synthesis/flow.hpp>

/// The two tools work in one folder and on fixed names, so that no path of a user's ever becomes
/// part of a script. The folder holds library/; Yosys adds netlist.v, which OpenSTA reads.
namespace mbusim::synthesis {

inline const Program yosys{"yosys", "yosys"};
inline const Program opensta{"sta", "opensta"};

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

/// A tool's complaint about what it was given.
class Rejection : public std::runtime_error {
public:
    enum class Of { design, library };

    Rejection(Of of, const std::string& complaint) : runtime_error(complaint), of_(of) {}
    Of of() const { return of_; }

private:
    Of of_;
};

/// Writes what the tools expect in library/.
void write_library(const CellLibrary& library, const std::filesystem::path& folder);

std::vector<std::string> list_top_modules(const std::vector<std::filesystem::path>& files,
                                          const std::filesystem::path& folder);

/// Maps the design to the library's cells, and sets the area and the count of cells.
void map_to_cells(const Design& design, const CellLibrary& library,
                  const std::filesystem::path& folder, Netlist& netlist);

/// Sets the delay, the power and the count of flip-flops.
void analyse_netlist(const std::filesystem::path& folder, Netlist& netlist);

}  // namespace mbusim::synthesis
