// Rows of 0s and 1s as a spreadsheet, MATLAB or NumPy saves or prints them.

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>

#include <mbusim/base/parsing.hpp>
#include <mbusim/text/words.hpp>

#include "entry.hpp"

namespace mbusim::code_file {
namespace {

using Words = std::vector<std::string>;

Words split(std::string_view text, const char* separators) {
    Words words;
    boost::split(words, text, boost::is_any_of(separators));
    words.erase(std::remove(words.begin(), words.end(), ""), words.end());
    return words;
}

constexpr const char* between_cells = " \t,|\"'";

/// Its 0s and 1s. A float, as numpy.savetxt writes it, is one.
std::optional<std::string> digits_of(const std::string& word) {
    if (word.find_first_not_of("01") == word.npos) return word;
    const auto number = number_in<double>(word);
    if (word.find_first_of(".eE") != 1 || (number != 0.0 && number != 1.0)) return std::nullopt;
    return *number == 0 ? "0" : "1";
}

/// Without comments, the name that the matrix is assigned to, and a call around its brackets.
/// Nothing if there is more to the text than one such value.
std::optional<Words> lines_of_value(std::string_view text) {
    Words lines;
    bool begun = false;
    bool assigned = false;
    while (!text.empty()) {
        std::string_view line = take_line(text);
        line = trim(line.substr(0, std::min(line.find_first_of("#%"), line.find("//"))));
        if (const std::size_t call = line.find('('); call < line.find_first_of("\"'") && !begun) {
            line.remove_prefix(call + 1);
        } else if (const std::size_t sign = line.find('='); sign != line.npos && !begun) {
            line = trim(line.substr(sign + 1));
            if (!line.empty() && line.front() != '[') return std::nullopt;
            assigned = true;
        }
        line = line.substr(0, std::min(line.find("dtype"), line.find(')')));
        if (line.find_first_of(assigned ? "=\"'" : "=") != line.npos) return std::nullopt;
        begun = begun || !line.empty();
        lines.emplace_back(line);
    }
    return lines;
}

bool has_only_digits(const std::string& line) {
    const Words words = split(line, " \t,|\"';[]");
    return !words.empty() && std::all_of(words.begin(), words.end(), [](const std::string& word) {
        return word == "..." || digits_of(word);
    });
}

bool has_one_cell(const std::string& text) {
    const Words words = split(text, between_cells);
    return words.size() == 1 && digits_of(words[0]).value_or("").size() == 1;
}

/// Such as D0,D1,C0.
bool is_heading(const std::string& line) {
    const Words words = split(line, " \t,|\"';");
    return std::none_of(words.begin(), words.end(), [](const std::string& word) {
        return is_digit(word[0]) || word[0] == '[';
    });
}

}  // namespace

std::optional<toml::table> parse_bare_matrix(const std::string& text, const std::string& path) {
    const auto lines = lines_of_value(text);
    if (!lines || std::none_of(lines->begin(), lines->end(), has_only_digits)) return std::nullopt;
    // Each row stays on its line, so that TOML's places are those of the file.
    std::string document = "h = [";
    std::string row;
    bool has_rows = false;
    int depth = 0;
    std::size_t names = 0;  // in the last heading
    const auto end_row = [&] {
        if (row.empty()) return;
        if (row.size() < names) {
            throw InputError(path,
                             concat("the heading names ", names, " columns, but a row has ",
                                    row.size(), " cells"),
                             "write 0 in each empty cell, or remove the heading");
        }
        document += '"' + std::exchange(row, "") + "\",";
    };
    for (std::size_t number = 0; number < lines->size(); ++number, document += '\n') {
        std::string line = (*lines)[number];
        if (!has_rows && is_heading(line)) {
            if (!line.empty()) names = split(line, "\t,;").size();
            continue;
        }
        has_rows = true;
        const bool continued = line.size() >= 3 && line.substr(line.size() - 3) == "...";
        if (continued) line.resize(line.size() - 3);
        // A spreadsheet may part cells with semicolons, where MATLAB parts rows.
        if (depth == 0 && line.find('[') == line.npos &&
            has_one_cell(line.substr(0, line.find(';')))) {
            std::replace(line.begin(), line.end(), ';', ',');
        }
        for (std::size_t start = 0; start <= line.size();) {
            const std::size_t end = std::min(line.find_first_of("[];", start), line.size());
            for (const std::string& word : split(line.substr(start, end - start), between_cells)) {
                const auto digits = digits_of(word);
                if (!digits) {
                    throw InputError(
                        concat(path, ':', number + 1), quote(word) + " is no cell of a matrix",
                        "keep only its 0s and 1s, with no numbers or names of rows and columns");
                }
                row += *digits;
            }
            const char mark = end < line.size() ? line[end] : '\n';
            // NumPy wraps a long row within its own brackets.
            if (mark != '\n' || (depth < 2 && !continued)) end_row();
            depth += mark == '[' ? 1 : mark == ']' ? -1 : 0;
            start = end + 1;
        }
    }
    if (depth != 0 || !row.empty()) {
        throw InputError(concat(path, ':', lines->size()),
                         "the matrix does not end where the file does",
                         "check its brackets, and that the file is whole");
    }
    return config::parse_toml(document + "]\ncorrect = ['1']\n", path);
}

}  // namespace mbusim::code_file
