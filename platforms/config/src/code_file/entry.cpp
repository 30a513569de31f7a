#include <algorithm>

#include <mbusim/text/words.hpp>

#include "reading.hpp"

namespace mbusim::code_file {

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

}  // namespace mbusim::code_file
