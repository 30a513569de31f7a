#include "../fields.hpp"
#include "../trace_format.hpp"

namespace mbusim {
namespace {

void parse_dramsim3(std::string_view line, TraceRecord& record) {
    record.address = hex_field(take_word(line), "address");
    record.action = operation_field(take_word(line), {{"READ", TraceAction::read},
                                                      {"WRITE", TraceAction::write},
                                                      {"P_MEM_RD", TraceAction::read},
                                                      {"P_FETCH", TraceAction::read},
                                                      {"IFETCH", TraceAction::read},
                                                      {"P_MEM_WR", TraceAction::write},
                                                      {"BOFF", TraceAction::write}});
    record.cycle = decimal_field(take_word(line), "cycle");
    expect_line_end(line);
}

}  // namespace

TraceFormat dramsim3_format() {
    return line_format("dramsim3", "0x2000D5C0 READ 30", parse_dramsim3);
}

}  // namespace mbusim
