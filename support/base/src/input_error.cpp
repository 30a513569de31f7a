#include <mbusim/base/input_error.hpp>

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <iterator>
#include <numeric>

namespace mbusim {
namespace {

std::string joined(const std::string& left, const char* separator, const std::string& right) {
    return left.empty() || right.empty() ? left + right : left + separator + right;
}

std::string one_of(const std::vector<std::string>& names) {
    std::string list;
    for (const std::string& name : names) list = joined(list, ", ", name);
    return "use one of " + list;
}

/// Blind to letter case. An edit adds, drops or replaces a letter, or swaps two neighbours.
std::size_t edit_distance(std::string_view from, std::string_view to) {
    const auto same = [&](std::size_t i, std::size_t j) {
        return lower_case(from[i - 1]) == lower_case(to[j - 1]);
    };
    // Element [i][j] is the distance between the first i letters of one and j of the other.
    std::vector edits(from.size() + 1, std::vector<std::size_t>(to.size() + 1));
    std::iota(edits[0].begin(), edits[0].end(), 0);
    for (std::size_t i = 1; i <= from.size(); ++i) {
        edits[i][0] = i;
        for (std::size_t j = 1; j <= to.size(); ++j) {
            const std::size_t replace = edits[i - 1][j - 1] + (same(i, j) ? 0 : 1);
            edits[i][j] = std::min({replace, edits[i - 1][j] + 1, edits[i][j - 1] + 1});
            if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) {
                edits[i][j] = std::min(edits[i][j], edits[i - 2][j - 2] + 1);
            }
        }
    }
    return edits.back().back();
}

}  // namespace

InputError::InputError(std::string place, std::string cause, std::string cure)
    : std::invalid_argument(joined(joined(place, ": ", cause), "; ", cure)),
      place_(std::move(place)),
      cause_(std::move(cause)),
      cure_(std::move(cure)) {}

InputError InputError::within(const std::string& outer) const {
    return {joined(outer, ": ", place_), cause_, cure_};
}

std::string quote(std::string_view text) {
    constexpr std::size_t longest = 120;
    constexpr std::string_view digits = "0123456789abcdef";
    std::string quoted = "\"";
    const char* next = text.data();
    const char* const end = next + text.size();
    while (next != end && static_cast<std::size_t>(next - text.data()) < longest) {
        const char* after = next;
        const auto point = boost::locale::utf::utf_traits<char>::decode(after, end);
        // What is no UTF-8 is escaped too, since JSON cannot hold it.
        if (point < 0x20 || (point >= 0x7f && point < 0xa0) || point > 0x10ffff) {
            const auto byte = static_cast<unsigned char>(*next++);
            quoted += {'\\', 'x', digits[byte / 16], digits[byte % 16]};
        } else {
            quoted.append(next, after);
            next = after;
        }
    }
    return quoted + (next != end ? "...\"" : "\"");
}

std::string suggest(std::string_view unknown, const std::vector<std::string>& known,
                    const std::string& otherwise) {
    const std::string_view head = unknown.substr(0, 64);
    std::vector<std::string> longer;
    std::copy_if(known.begin(), known.end(), std::back_inserter(longer),
                 [&](const std::string& name) {
                     return !head.empty() && edit_distance(head, name.substr(0, head.size())) == 0;
                 });
    if (longer.size() == 1) return "did you mean " + quote(longer[0]) + "?";
    if (!longer.empty()) return one_of(longer);

    const std::string* nearest = nullptr;
    std::size_t least = head.size() / 3 + 2;
    for (const std::string& name : known) {
        const std::size_t distance = edit_distance(head, name);
        if (distance < least && distance < name.size()) {
            least = distance;
            nearest = &name;
        }
    }
    if (nearest != nullptr) return "did you mean " + quote(*nearest) + "?";
    return otherwise.empty() ? one_of(known) : otherwise;
}

}  // namespace mbusim
