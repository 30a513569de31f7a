#include <mbusim/config/code_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/algorithm/string/replace.hpp>
#include <fstream>
#include <limits>

#include <mbusim/base/parsing.hpp>
#include <mbusim/text/atomic_file.hpp>
#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/unpacked_file.hpp>
#include <mbusim/text/words.hpp>

#include "../raw_settings.hpp"
#include "entry.hpp"

namespace mbusim {
namespace code_file {
namespace {

/// The only value of the key `format` so far.
constexpr int format = 1;
const std::vector<std::string> keys_of_a_code{
    "name",          "h",       "h_file",      "masks",        "data_bits",
    "check_cells",   "correct", "correct_any", "symbol_bits",  "correct_symbols",
    "correct_cells", "detect",  "columns",     "draw_columns", "invert",
    "flag"};
constexpr std::uint64_t largest_integer = std::numeric_limits<std::int64_t>::max();

/// Comes before the other keys are looked at, which a later format may have changed.
void check_format(const toml::table& document) {
    const toml::node* node = document.get("format");
    if (node != nullptr && node->value_exact<std::int64_t>().value_or(format) != format) {
        Entry(*node, "format")
            .refuse(concat("this mbusim reads code files of format ", format, " only"),
                    concat("write format = ", format, ", or use a later mbusim"));
    }
}

void refuse_configuration(const toml::table& document) {
    for (const char* key : {"h", "H", "h_file", "masks"}) {
        if (document.contains(key)) return;
    }
    for (const auto& [written, node] : document) {
        // A key may be dotted within quotes, as "ecc.code".
        const std::string key = lower_case(written.str().substr(0, written.str().find('.')));
        if (!config::is_known(key) && key != "extends" && key != "sweep") continue;
        Entry(node, "").refuse(
            "this is a configuration, not a code file: it has " + quote(key) + " and no matrix",
            "give a code's name or a file with the key h here, and this file where a command "
            "takes CONFIG or --config");
    }
}

/// In TOML, a key that is added at the end of a file falls into its last table.
void refuse_fallen_keys(const toml::table& document) {
    for (const auto& [name, node] : document) {
        for (const std::string& key : keys_of_a_code) {
            const toml::node* fallen = node.is_table() ? node.as_table()->get(key) : nullptr;
            if (fallen == nullptr) continue;
            Entry(*fallen, key)
                .refuse("it stands in the table " + quote(name.str()),
                        "move it above the first table");
        }
    }
}

std::string read_name(const Section& file, const std::filesystem::path& path) {
    const auto entry = file.find("name");
    if (!entry) return unpacked_name(path).stem();
    std::string name = entry->text(R"("mine-7-4")");
    entry->blamed_for([&] { check_code_name(name); });
    return name;
}

std::optional<SearchRecord> read_search_record(const Section& file) {
    const auto table = file.find("search");
    if (!table) return std::nullopt;
    const Section search(*table, {"minimise", "seed", "steps", "to_flag"});
    return SearchRecord{
        search.required("minimise", R"("ones")").choice({"ones", "row", "silent", "failures"}),
        search.required("seed", "1").whole_number(0, largest_integer),
        search.required("steps", "0").whole_number(0, largest_integer),
        listed_words(search.find("to_flag"))};
}

Section top_level(const toml::table& document) {
    refuse_configuration(document);
    check_format(document);
    refuse_fallen_keys(document);
    std::vector<std::string> keys = keys_of_a_code;
    keys.insert(keys.end(), {"format", "encoder", "decoder", "search"});
    return {Entry(document, ""), keys};
}

/// Of `h`, `h_file` and `masks`, the one that the file has.
Entry matrix_entry(const Section& file) {
    std::optional<Entry> given = file.find("h");
    for (const char* key : {"h_file", "masks"}) {
        const auto other = file.find(key);
        if (other && given)
            other->refuse("the matrix is already given as " + given->key(), "keep one of them");
        if (other) given = other;
    }
    return given ? *given
                 : file.required("h", R"(["1101100", "1011010", "0111001"], or h_file or masks)");
}

toml::table read_matrix_file(const Entry& entry, const std::string& path) {
    entry.blamed_for([&] { check_readable(path); });
    auto document = parse_bare_matrix(read_text_file(path), path);
    if (!document)
        entry.refuse(quote(path) + " holds no bare matrix",
                     "name a file that has only rows of 0s and 1s");
    return std::move(*document);
}

CodeFile read_document(const toml::table& document, const std::filesystem::path& path,
                       bool is_bare = false) {
    const Section file = top_level(document);
    if (const auto stated = file.find("format")) stated->whole_number(format, format);
    const std::string name = read_name(file, path);
    Entry rows = matrix_entry(file);
    std::string matrix_file;
    toml::table matrix_document;
    if (rows.key() == "h_file") {
        const std::string written = rows.text(R"("matrix.csv")");
        matrix_file =
            rows.blamed_for([&] { return config::path_from(path.parent_path(), written); });
        matrix_document = read_matrix_file(rows, matrix_file);
        rows = Entry(*matrix_document.get("h"), "");
    }
    const Matrix matrix = read_matrix(file, is_bare ? Entry(rows.node(), "") : rows, is_bare);
    const std::shared_ptr<SyndromeCode> code = read_code(file, matrix, name);
    if (matrix.check_cells_guessed) {
        code->add_caveat(
            fmt::format("some row has no unit column, so cells {} were taken as its check cells; a "
                        "code file with "
                        "h_file and check_cells can name others",
                        fmt::join(matrix.check_cells, ", ")));
    }
    if (is_bare && 2 * code->k() < code->n()) {
        code->add_caveat(concat(
            "its rows were read as parity checks, which leaves ", code->k(), " data bits of ",
            code->n(), "; a generator matrix must be turned into its parity-check matrix first"));
    }
    read_costs(file, *code);
    return {code, listed_words(file.find("correct")), read_search_record(file),
            listed_words(file.find("detect")), matrix_file};
}

/// A file that is neither may have been meant as a bare matrix, and TOML's cure would not help.
toml::table parse_code_file(const std::string& text, const std::filesystem::path& path) {
    try {
        return config::parse_toml(text, path);
    } catch (const InputError& error) {
        if (same_word(unpacked_name(path).extension().string(), ".toml")) throw;
        throw InputError(
            error.place(), "this is neither a bare matrix nor TOML: " + error.cause(),
            "keep the rows of one matrix, with no names of rows and no operation such "
            "as a transpose; hexadecimal rows are the masks of a code file; in a code file, " +
                error.cure());
    }
}

CodeFile read_bare_matrix(const toml::table& document, const std::filesystem::path& path) {
    try {
        return read_document(document, path, true);
    } catch (const InputError& error) {
        if (error.place().find(": correct") == std::string::npos) throw;
        throw InputError(path.string(),
                         "a bare matrix must correct single flips, but " + error.cause(),
                         "mend it, or name it as h_file in a code file with correct = []");
    }
}

/// C0, C1... C10: the order in which the reader names them.
std::vector<unsigned> check_cells_by_name(const Grid& grid) {
    const auto order = [&](unsigned cell) {
        return std::pair(grid.name_of(cell).size(), grid.name_of(cell));
    };
    std::vector<unsigned> cells = grid.check_cells();
    std::sort(cells.begin(), cells.end(),
              [&](unsigned left, unsigned right) { return order(left) < order(right); });
    return cells;
}

/// `text` with the byte-order mark and the line endings that the file has.
std::string saved_like(const std::string& path, const std::string& text) {
    const std::string bytes = concat(std::ifstream(path, std::ios::binary).rdbuf());
    if (UnpackedFile(path).is_packed() || bytes.find('\0') != std::string::npos) {
        throw InputError(path, "cannot add to a file that is packed or in UTF-16",
                         "save it as plain UTF-8 first");
    }
    const std::string mark = "\xef\xbb\xbf";
    const char* newline = bytes.find("\r\n") == std::string::npos ? "\n" : "\r\n";
    return (starts_with(bytes, mark) ? mark : "") + boost::replace_all_copy(text, "\n", newline);
}

}  // namespace

CodeFile load(const std::string& name_or_path, const Catalogue& catalogue,
              const std::filesystem::path& relative_to) {
    const std::filesystem::path path = relative_to / name_or_path;
    std::error_code unreadable;
    const std::filesystem::file_status status = std::filesystem::status(path, unreadable);
    if (exists(status) && !is_directory(status)) return read_code_file(path);
    // The catalogue knows best what is wrong with a name.
    if (name_or_path.find_first_of("/.") == std::string::npos) catalogue.find(name_or_path);
    throw InputError("",
                     concat("cannot read the code file ", quote(path.string()), " (",
                            unreadable ? unreadable.message() : "it is a folder", ')'),
                     "check the path, or use a name that \"mbusim codes\" lists");
}

}  // namespace code_file

void check_code_name(const std::string& name) {
    constexpr std::size_t longest = 100;
    if (!code_file::is_line_of_text(name) || name.size() > longest ||
        name.find_first_of("/\\") != std::string::npos) {
        throw InputError(
            "", quote(name) + " cannot name a code, whose name goes into file names",
            concat("use 1 to ", longest, " printable characters, and no slash or backslash"));
    }
}

CodeFile read_code_file(const std::filesystem::path& path) {
    const std::string text = read_text_file(path);
    if (const auto bare = code_file::parse_bare_matrix(text, path))
        return code_file::read_bare_matrix(*bare, path);
    return code_file::read_document(code_file::parse_code_file(text, path), path);
}

CodePtr load_code(const std::string& name_or_path, const Catalogue& catalogue,
                  const std::filesystem::path& relative_to) {
    if (catalogue.contains(name_or_path)) return catalogue.find(name_or_path);
    return code_file::load(name_or_path, catalogue, relative_to).code;
}

std::string code_file_text(const SyndromeCode& code, const CodeFileNotes& notes) {
    std::string text;
    for (std::string_view rest = notes.comment; !rest.empty();) {
        text += fmt::format("# {}\n", take_line(rest));
    }
    text += fmt::format("format = {}\nname = {}\nh = [\n", code_file::format,
                        config::toml_text({notes.name}));
    for (const Bits& row : code.parity_checks()) {
        text += fmt::format("    \"{}\",\n", row.binary(code.n()));
    }
    const auto list_of = [](const std::vector<std::string>& words) {
        ConfigValue::List list;
        for (const std::string& word : words) list.push_back({word});
        return to_text({list});
    };
    text += fmt::format("]\ncorrect = {}\n", list_of(notes.bursts));
    if (!notes.correct_cells.empty()) {
        constexpr std::size_t per_line = 6;
        text += "correct_cells = [";
        for (std::size_t index = 0; index < notes.correct_cells.size(); ++index) {
            text += fmt::format("{}[{}],", index % per_line == 0 ? "\n    " : " ",
                                fmt::join(notes.correct_cells[index], ", "));
        }
        text += "\n]\n";
    }
    if (!notes.detect.empty()) text += fmt::format("detect = {}\n", list_of(notes.detect));
    text += fmt::format("check_cells = [{}]\n",
                        fmt::join(code_file::check_cells_by_name(code.grid()), ", "));
    if (const std::vector<unsigned>& lengths = code.grid().row_lengths(); lengths.size() > 1) {
        text += fmt::format("columns = {}\n", lengths.front());
    }
    if (const Bits& inverted = code.wiring().inverted; inverted.any()) {
        text += fmt::format("invert = [{}]\n", fmt::join(inverted.positions(), ", "));
    }
    if (code.wiring().flags_only_even_syndromes) text += "flag = \"even-syndrome\"\n";
    if (const auto& search = notes.search) {
        text += fmt::format("\n[search]\nminimise = {}\nseed = {}\nsteps = {}\n",
                            config::toml_text({search->minimise}), search->seed, search->steps);
        if (!search->to_flag.empty())
            text += fmt::format("to_flag = {}\n", list_of(search->to_flag));
    }
    return text;
}

void write_code_file_costs(const std::filesystem::path& path, const CodecCost& cost) {
    using namespace code_file;
    if (is_stream(path.string())) {
        throw InputError(path.string(), "only a regular file can keep costs", "name a code file");
    }
    const std::string text = read_text_file(path.string());
    if (parse_bare_matrix(text, path)) {
        throw InputError(path.string(), "a bare matrix has no place for costs",
                         R"(name it as h_file in a code file with correct = ["1"], and give that)");
    }
    const toml::table document = config::parse_toml(text, path);
    const auto code = read_document(document, path).code;
    const std::string edited = with_costs(text, top_level(document), *code, cost);
    // A file that could not be read again must never replace the user's.
    read_document(config::parse_toml(edited, path), path);
    write_file(path.string(), saved_like(path, edited));
}

}  // namespace mbusim
