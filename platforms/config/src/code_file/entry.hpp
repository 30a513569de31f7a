#pragma once

#include <algorithm>
#include <map>

#include <mbusim/base/input_error.hpp>
#include <mbusim/config/code_file.hpp>

#include "../toml/document.hpp"

namespace mbusim::code_file {

/// Whether text can be shown in a table: it is not empty, and has no control character.
inline bool is_line_of_text(const std::string& text) {
    const auto is_control = [](unsigned char byte) { return byte < 0x20 || byte == 0x7f; };
    return !text.empty() && std::none_of(text.begin(), text.end(), is_control);
}

/// A value of a code file that knows its key and line, so that it can be refused by them.
class Entry {
public:
    Entry(const toml::node& node, std::string key) : node_(&node), key_(std::move(key)) {}

    const toml::node& node() const { return *node_; }
    const std::string& key() const { return key_; }

    /// At a place such as "mine.toml:3: h".
    [[noreturn]] void refuse(const std::string& cause, const std::string& cure) const {
        const toml::source_region& source = node_->source();
        throw InputError(key_, cause, cure)
            .within(concat(*source.path, ':', std::max(source.begin.line, 1U)));
    }

    /// `example` shows the right form to a user who wrote another type.
    std::string text(const std::string& example) const {
        if (!node_->is_string()) refuse("expected text in quotes", "write it as " + example);
        return node_->as_string()->get();
    }

    std::vector<Entry> items(const std::string& example) const {
        if (!node_->is_array()) refuse("expected a list", "write it as " + example);
        std::vector<Entry> all;
        for (const toml::node& item : *node_->as_array()) all.emplace_back(item, key_);
        return all;
    }

    /// One of `choices`, in any letter case.
    std::string choice(const std::vector<std::string>& choices) const {
        std::string chosen = lower_case(text(quote(choices.front())));
        if (std::find(choices.begin(), choices.end(), chosen) == choices.end()) {
            refuse("unknown value " + quote(chosen), suggest(chosen, choices));
        }
        return chosen;
    }

    std::uint64_t whole_number(std::uint64_t least, std::uint64_t most) const {
        const std::string cure = concat("use ", least, " to ", most);
        if (!node_->is_integer()) refuse("expected a whole number, without quotes", cure);
        const std::int64_t value = node_->as_integer()->get();
        const auto number = static_cast<std::uint64_t>(value);
        if (value < 0 || number < least || number > most) {
            refuse(concat(value, " is out of range"), cure);
        }
        return number;
    }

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
    Section(const Entry& table, const std::vector<std::string>& known) : table_(table) {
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
            if (!entries_.emplace(key, entry).second)
                entry.refuse("given more than once", "keep one");
        }
    }

    std::optional<Entry> find(const std::string& key) const {
        const auto found = entries_.find(key);
        return found == entries_.end() ? std::nullopt : std::optional(found->second);
    }

    Entry required(const std::string& key, const std::string& example) const {
        if (const auto entry = find(key)) return *entry;
        table_.refuse("the key " + quote(key) + " is missing", concat("add ", key, " = ", example));
    }

private:
    Entry table_;
    std::map<std::string, Entry> entries_;
};

/// A list of distinct cell numbers, in its order.
inline std::vector<unsigned> read_cells(const Entry& list, std::size_t cell_count,
                                        const std::string& example) {
    std::vector<unsigned> cells;
    for (const Entry& item : list.items(example)) {
        const auto cell = static_cast<unsigned>(item.whole_number(0, cell_count - 1));
        if (std::count(cells.begin(), cells.end(), cell) != 0)
            item.refuse(concat("cell ", cell, " is listed twice"), "keep one");
        cells.push_back(cell);
    }
    return cells;
}

/// The code file that a text of bare rows stands for; nothing for any other text.
std::optional<toml::table> parse_bare_matrix(const std::string& text, const std::string& path);

struct Matrix {
    std::vector<Bits> rows;
    std::size_t cells = 0;
    std::vector<unsigned> check_cells;
    bool check_cells_guessed = false;
};

/// `list` has its rows or its masks. A bare matrix cannot name its check cells, so any will do.
Matrix read_matrix(const Section& file, const Entry& list, bool is_bare);

std::shared_ptr<SyndromeCode> read_code(const Section& file, const Matrix& matrix,
                                        const std::string& name);

/// The items of `correct` or `detect` that are no shapes.
std::vector<std::string> listed_words(const std::optional<Entry>& list);

/// As load_code(), for a name that the catalogue does not have.
CodeFile load(const std::string& name_or_path, const Catalogue& catalogue,
              const std::filesystem::path& relative_to);

/// Gives the code the costs of [encoder] and [decoder]. Estimates fill their gaps.
void read_costs(const Section& file, SyndromeCode& code);

/// The file's text, with these figures in [encoder] and [decoder].
std::string with_costs(std::string_view text, const Section& file, const SyndromeCode& code,
                       const CodecCost& cost);

}  // namespace mbusim::code_file
