#include <mbusim/report/report.hpp>

#include <string_view>

#include <mbusim/json/json.hpp>

namespace mbusim {
namespace {

using std::string_view_literals::operator""sv;

// cmake/ReportAssets.cmake makes this of the files in page/.
#include "report_page.inc"

}  // namespace

std::string render_report(const Json& study) {
    std::string page(page_before_study);
    for (const char letter : json_text(study)) {
        // Only "<" can end a script element, and JSON has it only within strings.
        if (letter == '<') {
            page += "\\u003c";
        } else {
            page += letter;
        }
    }
    page += page_after_study;
    return page;
}

}  // namespace mbusim
