#include <mbusim/text/csv_writer.hpp>

#include <fmt/format.h>

#include <mbusim/text/words.hpp>

namespace mbusim {

CsvWriter& CsvWriter::text(std::string_view value) {
    const std::size_t first = value.find_first_not_of(" \t\r\n");
    const bool is_formula = first != std::string_view::npos &&
                            std::string_view("=+-@").find(value[first]) != std::string_view::npos;
    // Also quoted: what a reader could take for another separator, padding or a comment.
    const bool needs_quotes =
        value.find_first_of(",;\"\t\r\n#") != std::string_view::npos || trim(value) != value;

    std::string written = needs_quotes ? "\"" : "";
    if (is_formula) written += '\'';
    for (const char letter : value) written.append(letter == '"' ? 2 : 1, letter);
    return cell(needs_quotes ? written + '"' : written);
}

CsvWriter& CsvWriter::hex(std::uint64_t value) {
    return cell(fmt::format("{:#x}", value));
}

CsvWriter& CsvWriter::real(double value) {
    return cell(fmt::format("{}", value));
}

CsvWriter& CsvWriter::cell(std::string_view written) {
    if (in_row_) out_ << ',';
    out_ << written;
    in_row_ = true;
    return *this;
}

void CsvWriter::end_row() {
    out_ << '\n';
    in_row_ = false;
}

void CsvWriter::row(const std::vector<std::string>& texts) {
    for (const std::string& value : texts) text(value);
    end_row();
}

}  // namespace mbusim
