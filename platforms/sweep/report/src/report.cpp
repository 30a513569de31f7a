#include <mbusim/report/report.hpp>

#include <boost/algorithm/string/replace.hpp>
#include <string_view>

#include <mbusim/json/json.hpp>

namespace mbusim {
namespace {

using std::string_view_literals::operator""sv;

// cmake/ReportAssets.cmake makes this of the files in page/.
#include "report_page.inc"

}  // namespace

std::string render_report(const Json& study) {
    // Only "<" can end a script element, and JSON has it only within strings.
    const std::string data = boost::replace_all_copy(json_text(study), "<", "\\u003c");
    return std::string(page_before_study).append(data).append(page_after_study);
}

}  // namespace mbusim
