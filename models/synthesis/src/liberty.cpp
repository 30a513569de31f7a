#include "liberty.hpp"

#include <mbusim/base/input_error.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>

namespace mbusim::synthesis {
namespace {

/// Whether every string, comment and bracket that opens also closes.
bool is_whole(std::string_view text) {
    std::string awaited;
    const auto skip = [&](std::string_view opening, std::string_view closing) {
        const std::size_t end = text.find(closing, opening.size());
        if (end == std::string_view::npos) return false;
        text.remove_prefix(end + closing.size());
        return true;
    };
    while (!text.empty()) {
        const char letter = text.front();
        if (letter == '"') {
            if (!skip("\"", "\"")) return false;
        } else if (starts_with(text, "/*")) {
            if (!skip("/*", "*/")) return false;
        } else if (starts_with(text, "//")) {
            take_line(text);
        } else {
            text.remove_prefix(1);
            if (letter == '{' || letter == '(') awaited += letter == '{' ? '}' : ')';
            if (letter != '}' && letter != ')') continue;
            if (awaited.empty() || awaited.back() != letter) return false;
            awaited.pop_back();
        }
    }
    return awaited.empty();
}

}  // namespace

std::string read_liberty(const std::filesystem::path& path) {
    constexpr std::size_t most_bytes = std::size_t{1} << 30;
    std::string text = read_text_file(path.string(), most_bytes);
    for (const char* keyword : {"library", "cell"}) {
        if (text.find(keyword) != std::string::npos) continue;
        throw InputError(path.string(), concat("it defines no ", keyword), liberty_cure);
    }
    if (!is_whole(text)) {
        throw InputError(path.string(),
                         "a bracket, string or comment is not closed, as if the file were cut off",
                         liberty_cure);
    }
    return text;
}

}  // namespace mbusim::synthesis
