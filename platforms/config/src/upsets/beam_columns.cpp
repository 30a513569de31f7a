#include "beam_columns.hpp"

#include <algorithm>

#include <mbusim/text/words.hpp>

namespace mbusim::config {
namespace {

using Cells = std::vector<std::string>;

bool mentions(const std::string& heading, std::initializer_list<const char*> words) {
    const std::string lower = lower_case(heading);
    return std::any_of(words.begin(), words.end(),
                       [&](const char* word) { return lower.find(word) != std::string::npos; });
}

/// The positions of the headings whose meaning is known.
struct KnownHeadings {
    explicit KnownHeadings(const Cells& header) {
        for (std::size_t at = 0; at < header.size(); ++at) {
            if (names_address(header[at])) {
                addresses.push_back(at);
            } else if (mentions(header[at], {"cycle", "round"})) {
                rounds.push_back(at);
            } else if (mentions(header[at], {"content", "pattern", "stored", "value"})) {
                values.push_back(at);
            }
        }
    }

    std::size_t count() const { return addresses.size() + values.size() + rounds.size(); }
    bool are_complete() const {
        return addresses.size() == 1 && values.size() == 2 && rounds.size() <= 1;
    }

    std::vector<std::size_t> addresses;
    std::vector<std::size_t> values;  ///< only their difference counts, so their order does not
    std::vector<std::size_t> rounds;
};

BeamColumns columns_by_name(const KnownHeadings& known, const Cells& first_row) {
    BeamColumns columns{known.addresses[0], known.values[0], known.values[1], std::nullopt};
    // A fourth column of numbers is the round under any name, and one of words is a remark.
    const bool fourth_is_free = columns.address < 3 && columns.written < 3;
    const bool fourth_is_remark =
        first_row.size() > 3 && !first_row[3].empty() && !is_digit(first_row[3][0]);
    if (!known.rounds.empty()) {
        columns.round = known.rounds[0];
    } else if (fourth_is_free && !fourth_is_remark) {
        columns.round = 3;
    }
    return columns;
}

}  // namespace

BeamColumns locate_beam_columns(const Cells& header, const Cells& first_row, bool spaced) {
    const KnownHeadings known(header);
    const bool fits_rows = header.size() >= first_row.size() && header.size() >= 3;
    if (fits_rows && known.addresses.empty() && known.count() == header.size()) {
        refuse_beam_layout("the header above names no address");
    }
    // A name too few, or one that blanks have split, leaves no name surely above its column.
    if (!fits_rows || known.addresses.empty() || (spaced && known.count() != header.size())) {
        return {};
    }
    if (known.are_complete()) return columns_by_name(known, first_row);

    const bool is_title = header.size() > first_row.size() + 1;
    const bool has_early_round = !known.rounds.empty() && known.rounds[0] < 3;
    if (!is_title && (known.addresses[0] != 0 || has_early_round)) {
        refuse_beam_layout("the header above puts the columns in another order");
    }
    return {};
}

bool names_address(const std::string& heading) {
    return mentions(heading, {"addr"});
}

void refuse_beam_layout(const std::string& cause) {
    throw InputError("", cause,
                     "a row is word address, value read, value written and perhaps the round, as "
                     "0x1f40,0x02,0x00,1");
}

}  // namespace mbusim::config
