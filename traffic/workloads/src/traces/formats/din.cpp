#include "../fields.hpp"
#include "../trace_format.hpp"

namespace mbusim {
namespace {

/// Dinero's label and address. The rest of the line is a comment.
void parse_din(std::string_view line, TraceRecord& record) {
    record.action = operation_field(take_word(line), {{"0", TraceAction::read},
                                                      {"1", TraceAction::write},
                                                      {"2", TraceAction::fetch},
                                                      {"3", TraceAction::none},
                                                      {"4", TraceAction::none},
                                                      {"5", TraceAction::none}});
    record.address = hex_field(take_word(line), "address") / 4 * 4;
}

}  // namespace

TraceFormat din_format() {
    return line_format("din", "0 ff2f80", parse_din);
}

}  // namespace mbusim
