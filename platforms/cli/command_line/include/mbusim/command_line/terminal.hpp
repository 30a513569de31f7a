#pragma once

#include <chrono>
#include <mutex>
#include <string>
#include <vector>

namespace mbusim::commands {

/// Rows of text in aligned columns, for standard output.
class TextTable {
public:
    TextTable() = default;
    /// A heading that starts with '>' aligns its column to the right.
    explicit TextTable(std::vector<std::string> headings);

    void add(std::vector<std::string> row) { rows_.push_back(std::move(row)); }
    void print() const;

private:
    std::vector<bool> right_aligned_;
    std::vector<std::vector<std::string>> rows_;
};

/// A line on standard error that shows how far long work has come, if that is a terminal.
class Progress {
public:
    explicit Progress(std::string what);
    ~Progress();

    /// Any thread may call these, as often as it likes.
    void show(double share_done);
    void show(const std::string& state);

private:
    std::string what_;
    bool on_terminal_;
    bool drawn_ = false;
    std::chrono::steady_clock::time_point next_drawing_;
    std::mutex mutex_;
};

/// Throws std::system_error if standard output does not take what was printed.
void flush_results();

/// Goes to standard error, so that it never mixes with JSON or CSV.
void warn(const std::string& message);

}  // namespace mbusim::commands
