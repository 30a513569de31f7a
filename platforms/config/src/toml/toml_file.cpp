#include "toml_file.hpp"

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/words.hpp>

#include "toml_tidying.hpp"

namespace mbusim::config {
namespace {

std::string cure_for_syntax(std::string_view text, unsigned line_number) {
    std::string_view line;
    for (unsigned number = 0; number < line_number; ++number) line = take_line(text);
    const std::size_t equals = line.find('=');
    const std::string_view value =
        equals == std::string_view::npos ? "" : trim(line.substr(equals + 1));
    const auto has = [&](std::string_view part) { return value.find(part) != value.npos; };
    if (has("“") || has("”")) return "use straight quotes";
    if (has("\\")) return "write a path with / or in single quotes";
    if (value.empty() || value.find_first_of("\"'[{") != value.npos) {
        return "write each key once, as key = \"value\" under its [table]";
    }
    if (has(",")) return "write numbers with a decimal point, and lists in [brackets]";
    return "put words and quantities in quotes, as " +
           quote(trim(value.substr(0, value.find('#'))));
}

}  // namespace

toml::table parse_toml(const std::string& text, const std::string& path) {
    const std::string tidy = tidied_toml(text, path);
    try {
        return toml::parse(tidy, path);
    } catch (const toml::parse_error& error) {
        const unsigned line = error.source().begin.line;
        throw InputError(concat(path, ":", line),
                         concat("this is not valid TOML (", error.description(), ')'),
                         cure_for_syntax(tidy, line));
    }
}

}  // namespace mbusim::config
