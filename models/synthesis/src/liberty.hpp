#pragma once

#include <fnmatch.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <mbusim/base/parsing.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim::synthesis {

inline constexpr const char* liberty_cure =
    "give a whole standard-cell library in the liberty (.lib) format, with --liberty for each of "
    "its files, and keep its inverters, buffers and gates out of --dont-use";

/// Yosys would read on until the host has no memory left.
[[noreturn]] inline void refuse_unclosed() {
    throw InputError("", "a bracket, string or comment is not closed, as if the file were cut off",
                     liberty_cure);
}

/// Removes the next word, string or punctuation mark from `text`; empty at the end.
inline std::string_view take_token(std::string_view& text) {
    const auto length_through = [&](std::string_view closing, std::size_t from) {
        const std::size_t end = text.find(closing, from);
        if (end == std::string_view::npos) refuse_unclosed();
        return end + closing.size();
    };
    for (;;) {
        text.remove_prefix(std::min(text.find_first_not_of(" \t\n\\"), text.size()));
        if (starts_with(text, "/*")) {
            text.remove_prefix(length_through("*/", 2));
        } else if (starts_with(text, "//")) {
            take_line(text);
        } else {
            break;
        }
    }
    const std::string_view token =
        text.substr(0, starts_with(text, "\"")
                           ? length_through("\"", 1)
                           : std::max<std::size_t>(text.find_first_of(" \t\n\\\"/(){}:;,"), 1));
    text.remove_prefix(token.size());
    return token;
}

/// Removes the text up to the bracket that closes an open one, and returns what came before it.
inline std::string_view take_bracketed(std::string_view& text, char closing) {
    const char* start = text.data();
    for (std::string awaited(1, closing); !awaited.empty();) {
        const std::string_view token = take_token(text);
        if (token == "{" || token == "(") {
            awaited += token == "{" ? '}' : ')';
        } else if (token.empty() || token == "}" || token == ")") {
            if (token.empty() || token.front() != awaited.back()) refuse_unclosed();
            awaited.pop_back();
        }
    }
    return {start, static_cast<std::size_t>(text.data() - 1 - start)};
}

/// `keyword : value`, `keyword (value)`, or the group `keyword (value) { body }`.
struct Statement {
    std::string_view keyword;
    std::string_view value;
    std::optional<std::string_view> body = {};
};

inline std::string_view unquoted(std::string_view value) {
    value = trim(value);
    return value.size() > 1 && value.front() == '"' ? value.substr(1, value.size() - 2) : value;
}

inline std::vector<Statement> statements_in(std::string_view text) {
    std::vector<Statement> statements;
    std::string_view previous = text.substr(0, 0);
    for (std::string_view token; !(token = take_token(text)).empty(); previous = token) {
        if (token == ":") {
            statements.push_back({previous, unquoted(take_token(text))});
        } else if (token == "(") {
            statements.push_back({previous, unquoted(take_bracketed(text, ')'))});
        } else if (token == "{" && !statements.empty()) {
            statements.back().body = take_bracketed(text, '}');
        } else if (token == "{" || token == "}" || token == ")") {
            refuse_unclosed();
        }
    }
    return statements;
}

inline Statement first_of(const std::vector<Statement>& statements, std::string_view keyword) {
    const auto found = std::find_if(statements.begin(), statements.end(),
                                    [&](const Statement& one) { return one.keyword == keyword; });
    return found == statements.end() ? Statement{} : *found;
}

inline std::optional<double> area_of(const Statement& cell) {
    return number_in<double>(first_of(statements_in(cell.body.value_or("")), "area").value);
}

/// "1ns and pf".
inline std::string units_in(const std::vector<Statement>& library) {
    const std::string_view load = first_of(library, "capacitive_load_unit").value;
    return lower_case(concat(first_of(library, "time_unit").value, " and ",
                             unquoted(load.substr(load.find(',') + 1))));
}

/// sky130 calls its cells sky130_fd_sc_hd__lpflow_..., and its users call them lpflow_....
inline bool matches_cell(const std::string& pattern, const std::string& cell) {
    return fnmatch(pattern.c_str(), cell.c_str(), 0) == 0 ||
           fnmatch(("*__" + pattern).c_str(), cell.c_str(), 0) == 0;
}

/// A standard-cell library, from one liberty file or several.
struct CellLibrary {
    /// Leaves out the cells that the shell patterns of `dont_use` match. Throws InputError.
    CellLibrary(const std::vector<std::filesystem::path>& files,
                const std::vector<std::string>& dont_use)
        : for_mapping("library (all) {\n") {
        constexpr std::size_t most_bytes = std::size_t{1} << 30;
        for (const std::filesystem::path& file : files) {
            at_place_by_default(file.string(), [&] {
                add(texts.emplace_back(read_text_file(file.string(), most_bytes)), dont_use);
            });
        }
        for_mapping += "}\n";
        for (const std::string& pattern : dont_use) {
            if (std::none_of(groups_.begin(), groups_.end(), [&](const auto& group) {
                    return group.first == "cell" && matches_cell(pattern, group.second);
                })) {
                throw InputError("--dont-use", quote(pattern) + " matches no cell of the library",
                                 "give a cell's name, or a pattern in quotes such as 'lpflow_*'");
            }
        }
    }

    /// Each file as it is, for OpenSTA.
    std::vector<std::string> texts;
    /// All cells that may be used, as one library: Yosys 0.23 can neither map to several files nor
    /// leave a cell out.
    std::string for_mapping;
    /// Of those cells, by name. Not every Yosys reports an area in a form for programs.
    std::map<std::string, std::optional<double>> areas_um2;

private:
    void add(std::string_view text, const std::vector<std::string>& dont_use) {
        const std::string_view body = first_of(statements_in(text), "library").body.value_or("");
        const std::vector<Statement> statements = statements_in(body);
        if (!first_of(statements, "cell").body) {
            throw InputError("", "it defines no library of cells", liberty_cure);
        }
        const bool is_first = units_.empty();
        if (is_first) units_ = units_in(statements);
        if (const std::string units = units_in(statements); units != units_) {
            throw InputError("", concat("its units are ", units, ", and the first file's ", units_),
                             "give the files of one library");
        }
        for (auto statement = statements.begin(); statement != statements.end(); ++statement) {
            // The first file gives the attributes, and every file its cells and their templates.
            const std::string name(statement->value);
            bool kept =
                statement->body ? groups_.emplace(statement->keyword, name).second : is_first;
            if (statement->keyword == "cell") {
                if (!kept) {
                    throw InputError("", "the cell " + quote(name) + " is defined a second time",
                                     "give each file once, and those of one corner only");
                }
                kept = std::none_of(dont_use.begin(), dont_use.end(), [&](const auto& pattern) {
                    return matches_cell(pattern, name);
                });
                if (kept) areas_um2[name] = area_of(*statement);
            }
            const char* end = statement + 1 == statements.end() ? body.data() + body.size()
                                                                : statement[1].keyword.data();
            if (kept) for_mapping.append(statement->keyword.data(), end);
        }
    }

    std::set<std::pair<std::string, std::string>> groups_;  ///< keyword and name
    std::string units_;
};

}  // namespace mbusim::synthesis
