#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <mbusim/codes/catalogue.hpp>
#include <mbusim/codes/syndrome_code.hpp>

namespace mbusim {

/// The catalogue's code of this name, or else the code in this file. A relative path starts at the
/// folder `relative_to`. Throws InputError: with no place if there is neither, and with the file
/// and line if the file is at fault.
CodePtr load_code(const std::string& name_or_path, const Catalogue& catalogue,
                  const std::filesystem::path& relative_to = {});

/// The table [search]: how far the search that wrote a file had come.
struct SearchRecord {
    std::string minimise;
    std::uint64_t seed = 0;
    std::uint64_t steps = 0;
    std::vector<std::string> to_flag = {};  ///< its --detect, if the matrix falls short of it
};

/// What a code file holds; docs/code-files.md gives the format.
struct CodeFile {
    std::shared_ptr<const SyndromeCode> code;
    std::vector<std::string> bursts;  ///< those that `correct` lists
    std::optional<SearchRecord> search;
    std::vector<std::string> detect;  ///< its items that are no shapes
    std::string matrix_file;          ///< the path of `h_file`
};

/// A bare matrix is read as a code that corrects single flips. Throws InputError, with the file and
/// line.
CodeFile read_code_file(const std::filesystem::path& path);

/// What a code file says beside its matrix.
struct CodeFileNotes {
    std::string name;
    std::vector<std::string> bursts;  ///< for `correct`
    std::string comment;              ///< heads the file
    std::optional<SearchRecord> search;
    std::vector<std::string> detect;
    std::vector<SyndromeCode::Pattern> correct_cells;
};

/// The text of a code file with this code's matrix, check cells and width.
std::string code_file_text(const SyndromeCode& code, const CodeFileNotes& notes);

/// Throws InputError, with no place, for a name that a code file may not give.
void check_code_name(const std::string& name);

/// Puts these figures into the file's [encoder] and [decoder], in one atomic step. The rest of the
/// file stays as it is, and figures that its author declared stay as comments.
void write_code_file_costs(const std::filesystem::path& path, const CodecCost& cost);

}  // namespace mbusim
