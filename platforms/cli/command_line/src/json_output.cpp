#include <mbusim/command_line/json_output.hpp>

#include <fmt/format.h>

#include <mbusim/base/version.hpp>

namespace mbusim::commands {

Json new_document() {
    return {{"format", result_format}, {"version", version()}};
}

void print_json(const Json& document) {
    fmt::print("{}\n", json_text(document, 2));
}

}  // namespace mbusim::commands
