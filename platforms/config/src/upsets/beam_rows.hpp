#pragma once

#include <optional>
#include <string>
#include <vector>

#include <mbusim/text/line_reader.hpp>
#include <mbusim/text/quantity.hpp>

namespace mbusim::config {

/// Where the rows of a radiation test log hold what.
struct BeamColumns {
    std::size_t address = 0;
    std::size_t read = 1;
    std::size_t written = 2;
    std::optional<std::size_t> round = 3;
};

/// The rows of a radiation test log. Titles and a header, which it need not have, are passed over.
/// An InputError with no file in its place is about the last line.
class BeamRows {
public:
    /// `lines` must outlive the rows.
    explicit BeamRows(LineReader& lines);

    /// Moves to the next row; false at the end.
    bool next();

    std::uint64_t word_address() const { return number(columns_.address, "word address"); }
    std::uint64_t value_read() const { return number(columns_.read, "value read"); }
    std::uint64_t value_written() const { return number(columns_.written, "value written"); }
    /// 0 if the row has none.
    std::uint64_t round() const;

    /// About the first number so far whose base is in doubt.
    const std::optional<std::string>& warning() const { return warning_; }

private:
    using Parser = std::uint64_t (*)(std::string_view);

    bool has(std::size_t column) const { return column < cells_.size() && !cells_[column].empty(); }
    std::uint64_t number(std::size_t column, const char* what, Parser parse = parse_integer) const;
    void check_bases();
    bool looks_like_data() const;
    bool has_address_heading() const;

    LineReader& lines_;
    char separator_ = ',';
    BeamColumns columns_;
    std::vector<std::string> cells_;
    std::vector<std::string> header_;
    std::optional<std::string> warning_;
    std::optional<InputError> binary_start_;
    unsigned headings_ = 0;
    bool in_data_ = false;
};

}  // namespace mbusim::config
