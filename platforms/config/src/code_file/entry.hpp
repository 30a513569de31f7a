#pragma once

#include <toml++/toml.h>

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <mbusim/base/input_error.hpp>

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

}  // namespace mbusim::code_file
