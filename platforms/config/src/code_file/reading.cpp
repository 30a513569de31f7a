#include "reading.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/words.hpp>

#include "../toml/toml_file.hpp"

namespace mbusim {
namespace code_file {
namespace {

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
    if (document.contains("h") || document.contains("H")) return;
    for (const auto& [written, node] : document) {
        // A key may be dotted within quotes, as "ecc.code".
        const std::string key = lower_case(written.str().substr(0, written.str().find('.')));
        for (const char* known : {"extends", "seed", "controller", "memory", "ecc", "faults",
                                  "scrub", "workload", "mission", "sweep"}) {
            if (key != known) continue;
            Entry(node, "").refuse(
                "this is a configuration, not a code file: it has " + quote(key) + " and no matrix",
                "give a code's name or a file with the key h here, and this file where a command "
                "takes CONFIG or --config");
        }
    }
}

/// In TOML, a key that is added at the end of a file falls into its last table.
void refuse_fallen_keys(const toml::table& document) {
    for (const auto& [name, node] : document) {
        for (const char* key : {"name", "h", "correct", "check_cells", "columns"}) {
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
    if (!entry) {
        const std::set<std::filesystem::path> packings{".gz", ".xz", ".zst", ".bz2"};
        return (packings.count(path.extension()) != 0 ? path.stem() : path).stem().string();
    }
    std::string name = entry->text(R"("mine-7-4")");
    entry->blamed_for([&] { check_code_name(name); });
    return name;
}

std::optional<SearchRecord> read_search_record(const Section& file) {
    const auto table = file.find("search");
    if (!table) return std::nullopt;
    const Section search(*table, {"minimise", "seed", "steps"});
    return SearchRecord{search.required("minimise", R"("ones")").choice({"ones", "row"}),
                        search.required("seed", "1").whole_number(0, largest_integer),
                        search.required("steps", "0").whole_number(0, largest_integer)};
}

std::shared_ptr<SyndromeCode> read_code(const Section& file, const std::string& name) {
    const Matrix matrix = read_matrix(file);
    const Entry correct = file.required("correct", R"(["1"])");
    const Corrections corrections = read_corrections(correct, matrix.grid);
    try {
        return std::make_shared<SyndromeCode>(Code::Description{name, corrections.guarantee},
                                              matrix.grid, matrix.rows, corrections.patterns);
    } catch (const InputError& error) {
        // The rows are independent, so only check cells that the file chose can fail to solve them.
        (error.place() == "h" ? file.find("check_cells").value_or(correct) : correct)
            .refuse(error.cause(), error.cure());
    }
}

/// Whether someone who typed this meant a file, not a name.
bool looks_like_path(const std::string& text) {
    return text.find_first_of("/.") != std::string::npos;
}

}  // namespace

bool is_line_of_text(const std::string& text) {
    const auto is_control = [](unsigned char byte) { return byte < 0x20 || byte == 0x7f; };
    return !text.empty() && std::none_of(text.begin(), text.end(), is_control);
}

std::string Entry::place() const {
    const toml::source_region& source = node_->source();
    return concat(*source.path, ':', std::max(source.begin.line, 1U), key_.empty() ? "" : ": ",
                  key_);
}

void Entry::refuse(const std::string& cause, const std::string& cure) const {
    throw InputError(place(), cause, cure);
}

std::string Entry::text(const std::string& example) const {
    if (!node_->is_string()) refuse("expected text in quotes", "write it as " + example);
    return node_->as_string()->get();
}

std::vector<Entry> Entry::items(const std::string& example) const {
    if (!node_->is_array()) refuse("expected a list", "write it as " + example);
    std::vector<Entry> all;
    for (const toml::node& item : *node_->as_array()) all.emplace_back(item, key_);
    return all;
}

std::string Entry::choice(const std::vector<std::string>& choices) const {
    std::string chosen = lower_case(text(quote(choices.front())));
    if (std::find(choices.begin(), choices.end(), chosen) == choices.end()) {
        refuse("unknown value " + quote(chosen), suggest(chosen, choices));
    }
    return chosen;
}

std::uint64_t Entry::whole_number(std::uint64_t least, std::uint64_t most) const {
    const std::string cure = concat("use ", least, " to ", most);
    if (!node_->is_integer()) refuse("expected a whole number, without quotes", cure);
    const std::int64_t value = node_->as_integer()->get();
    const auto number = static_cast<std::uint64_t>(value);
    if (value < 0 || number < least || number > most) {
        refuse(concat(value, " is out of range"), cure);
    }
    return number;
}

Section::Section(const Entry& table, const std::vector<std::string>& known) : table_(table) {
    if (!table.node().is_table()) {
        table.refuse("expected a table", "start one with the line [" + table.key() + "]");
    }
    const std::string prefix = table.key().empty() ? "" : table.key() + ".";
    const std::string in_table = table.key().empty() ? "" : " in [" + table.key() + "]";
    for (const auto& [written, node] : *table.node().as_table()) {
        const std::string key = lower_case(written.str());
        if (std::find(known.begin(), known.end(), key) == known.end()) {
            Entry(node, "").refuse("unknown key " + quote(written.str()) + in_table,
                                   suggest(key, known));
        }
        const Entry entry(node, prefix + key);
        if (!entries_.emplace(key, entry).second) entry.refuse("given more than once", "keep one");
    }
}

std::optional<Entry> Section::find(const std::string& key) const {
    const auto found = entries_.find(key);
    return found == entries_.end() ? std::nullopt : std::optional(found->second);
}

Entry Section::required(const std::string& key, const std::string& example) const {
    if (const auto entry = find(key)) return *entry;
    table_.refuse("the key " + quote(key) + " is missing", concat("add ", key, " = ", example));
}

Section top_level(const toml::table& document) {
    refuse_configuration(document);
    check_format(document);
    refuse_fallen_keys(document);
    return {Entry(document, ""),
            {"format", "name", "h", "correct", "check_cells", "columns", "encoder", "decoder",
             "search"}};
}

CodeFile read_document(const toml::table& document, const std::filesystem::path& path) {
    const Section file = top_level(document);
    if (const auto stated = file.find("format")) stated->whole_number(format, format);
    const std::shared_ptr<SyndromeCode> code = read_code(file, read_name(file, path));
    read_costs(file, *code);
    return {code, listed_bursts(file.required("correct", "")), read_search_record(file)};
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
    return code_file::read_document(config::parse_toml(read_text_file(path), path), path);
}

CodePtr load_code(const std::string& name_or_path, const Catalogue& catalogue,
                  const std::filesystem::path& relative_to) {
    if (catalogue.contains(name_or_path)) return catalogue.find(name_or_path);
    const std::filesystem::path path = relative_to / name_or_path;
    std::error_code unreadable;
    const std::filesystem::file_status status = std::filesystem::status(path, unreadable);
    if (exists(status) && !is_directory(status)) return read_code_file(path).code;
    if (!code_file::looks_like_path(name_or_path)) return catalogue.find(name_or_path);
    throw InputError("",
                     concat("cannot read the code file ", quote(path.string()), " (",
                            unreadable ? unreadable.message() : "it is a folder", ')'),
                     "check the path, or use a name that \"mbusim codes\" lists");
}

}  // namespace mbusim
