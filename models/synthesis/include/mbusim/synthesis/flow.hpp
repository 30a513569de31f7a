#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace mbusim {

namespace synthesis {
struct CellLibrary;
}

/// Verilog to synthesise: a user's files, or generated text.
struct Design {
    std::string top;
    std::vector<std::filesystem::path> files = {};
    std::string text = {};
    /// Ports that are cut off, and with them the logic that only they need.
    std::vector<std::string> unused_outputs = {};
};

/// What the tools measure of a design, in the cell library's own technology.
struct Netlist {
    double area_um2 = 0;
    double power_mw = 0;
    double delay_ns = 0;  ///< of the longest path between ports and flip-flops, with set-up time
    unsigned cells = 0;
    unsigned flip_flops = 0;
};

/// Yosys and OpenSTA with one cell library. docs/costs.md gives the steps and the conditions.
class SynthesisFlow {
public:
    /// The default library is the OSU 180 nm one. Throws std::runtime_error, naming the package,
    /// if that or a tool is missing, and InputError for a file that is no liberty file.
    explicit SynthesisFlow(const std::optional<std::filesystem::path>& liberty = std::nullopt);
    /// A library in several files, or the default in none. Cells that a shell pattern of `dont_use`
    /// matches are left out.
    SynthesisFlow(std::vector<std::filesystem::path> liberty_files,
                  const std::vector<std::string>& dont_use);

    /// The first of the library's files.
    const std::filesystem::path& liberty() const { return liberty_files_.front(); }
    const std::vector<std::filesystem::path>& liberty_files() const { return liberty_files_; }
    bool uses_default_library() const;
    /// "Yosys 0.23 and OpenSTA 2.0.17".
    const std::string& tools() const { return tools_; }

    /// The modules in these files that no other instantiates. Throws InputError.
    std::vector<std::string> top_modules(const std::vector<std::filesystem::path>& files) const;

    /// Told the share of the designs that is done, from any thread.
    using OnProgress = std::function<void(double)>;

    /// A netlist for each design. Throws InputError if a user's design or library is at fault.
    std::vector<Netlist> measure(const std::vector<Design>& designs, unsigned jobs,
                                 const OnProgress& on_progress) const;

private:
    std::vector<std::filesystem::path> liberty_files_;
    std::shared_ptr<const synthesis::CellLibrary> library_;
    std::string tools_;
};

}  // namespace mbusim
