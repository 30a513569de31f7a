#pragma once

#include <toml++/toml.h>

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <mbusim/base/input_error.hpp>
#include <mbusim/codes/syndrome_code.hpp>
#include <mbusim/config/code_file.hpp>

namespace mbusim::code_file {

/// Whether text can be shown in a table: it is not empty, and has no control character.
bool is_line_of_text(const std::string& text);

/// A value of a code file that knows its key and line, so that it can be refused by them.
class Entry {
public:
    Entry(const toml::node& node, std::string key) : node_(&node), key_(std::move(key)) {}

    const toml::node& node() const { return *node_; }
    const std::string& key() const { return key_; }

    /// "mine.toml:3: h"
    std::string place() const;
    [[noreturn]] void refuse(const std::string& cause, const std::string& cure) const;

    /// `example` shows the right form to a user who wrote another type.
    std::string text(const std::string& example) const;
    std::vector<Entry> items(const std::string& example) const;
    /// One of `choices`, in any letter case.
    std::string choice(const std::vector<std::string>& choices) const;
    std::uint64_t whole_number(std::uint64_t least, std::uint64_t most) const;

    /// What `read` returns. If it refuses its input, the fault is this entry's.
    template <class Read>
    auto blamed_for(Read read) const {
        try {
            return read();
        } catch (const InputError& error) {
            refuse(error.cause(), error.cure());
        }
    }

private:
    const toml::node* node_;
    std::string key_;
};

/// The entries of a table by key, in any letter case.
class Section {
public:
    /// Refuses a key that is not `known`.
    Section(const Entry& table, const std::vector<std::string>& known);

    std::optional<Entry> find(const std::string& key) const;
    Entry required(const std::string& key, const std::string& example) const;

private:
    Entry table_;
    std::map<std::string, Entry> entries_;
};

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

/// Gives the code the costs of [encoder] and [decoder]. Estimates fill their gaps.
void read_costs(const Section& file, SyndromeCode& code);

}  // namespace mbusim::code_file
