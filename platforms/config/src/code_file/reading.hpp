#pragma once

#include <mbusim/codes/syndrome_code.hpp>
#include <mbusim/config/code_file.hpp>

#include "entry.hpp"

namespace mbusim::code_file {

/// The only value of the key `format` so far.
constexpr int format = 1;

/// The top level of a file, whose keys must all be known.
Section top_level(const toml::table& document);

CodeFile read_document(const toml::table& document, const std::filesystem::path& path);

/// What `h`, `check_cells` and `columns` say.
struct Matrix {
    std::vector<Bits> rows;
    Grid grid;
};
Matrix read_matrix(const Section& file);

/// What `correct` says.
struct Corrections {
    std::vector<SyndromeCode::Pattern> patterns;
    std::string guarantee;
};
Corrections read_corrections(const Entry& correct, const Grid& grid);

/// The items of `correct` that are no shapes.
std::vector<std::string> listed_bursts(const Entry& correct);

/// The table [encoder] or [decoder].
Section circuit_section(const Entry& table);
bool is_synthesised(const Section& circuit);

/// Eight hexadecimal digits that change with whatever decides the code's circuits.
std::string circuit_fingerprint(const SyndromeCode& code);

/// What [encoder] and [decoder] say. Estimates for `code` fill their gaps.
KnownCosts read_costs(const Section& file, const SyndromeCode& code);

}  // namespace mbusim::code_file
