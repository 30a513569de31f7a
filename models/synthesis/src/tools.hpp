#pragma once

#include <mbusim/process/process.hpp>
#include <mbusim/synthesis/flow.hpp>

/// The two tools work in one folder and on fixed names, so that no path of a user's ever becomes
/// part of a script. The folder holds cells.lib; Yosys adds netlist.v, which OpenSTA reads.
namespace mbusim::synthesis {

inline const Program yosys{"yosys", "yosys"};
inline const Program opensta{"sta", "opensta"};

/// A tool's complaint about what it was given.
class Rejection : public std::runtime_error {
public:
    enum class Of { design, library };

    Rejection(Of of, const std::string& complaint) : runtime_error(complaint), of_(of) {}
    Of of() const { return of_; }

private:
    Of of_;
};

std::vector<std::string> list_top_modules(const std::vector<std::filesystem::path>& files,
                                          const std::filesystem::path& folder);

/// Maps the design to the library's cells, and sets the area and the count of cells.
void map_to_cells(const Design& design, const std::filesystem::path& folder, Netlist& netlist);

/// Sets the delay, the power and the count of flip-flops.
void analyse_netlist(const std::filesystem::path& folder, Netlist& netlist);

}  // namespace mbusim::synthesis
