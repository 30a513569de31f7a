#pragma once

#include <cstdint>
#include <ostream>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace mbusim {

/// Writes comma-separated rows, quoted as in RFC 4180, each ending in LF.
///
///     csv.text("secded").number(39).end_row();
class CsvWriter {
public:
    /// `out` must outlive the writer.
    explicit CsvWriter(std::ostream& out) : out_(out) {}

    /// Text that a spreadsheet would run as a formula (= + - @) gets an apostrophe before it.
    CsvWriter& text(std::string_view value);

    /// With the fewest digits that read back as the same value, whatever the locale.
    template <class Number>
    CsvWriter& number(Number value) {
        if constexpr (std::is_floating_point_v<Number>) {
            return real(value);
        } else {
            return cell(std::to_string(value));
        }
    }

    /// As "0x1f".
    CsvWriter& hex(std::uint64_t value);
    CsvWriter& blank() { return cell({}); }
    void end_row();

    /// A whole row of text, such as the header.
    void row(const std::vector<std::string>& texts);

private:
    CsvWriter& real(double value);
    CsvWriter& cell(std::string_view written);

    std::ostream& out_;
    bool in_row_ = false;
};

}  // namespace mbusim
