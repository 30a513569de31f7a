#include "module.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

#include <mbusim/base/input_error.hpp>

namespace mbusim::verilog {
namespace {

constexpr std::size_t page_width = 100;

/// Breaks a line at spaces. Its first part starts with `first`, and the others with `later`.
std::string wrapped(const std::string& text, const std::string& first, const std::string& later) {
    std::istringstream words(text);
    std::string lines;
    std::string line;
    for (std::string word; words >> word;) {
        if (line.empty()) {
            line = first;
        } else if (line.size() + 1 + word.size() > page_width) {
            lines += line + '\n';
            line = later;
        } else {
            line += ' ';
        }
        line += word;
    }
    return lines + line;
}

std::string statement(const std::string& text, std::size_t depth, const std::string& remark = "") {
    const std::string margin(4 * depth, ' ');
    return wrapped(text + ';', margin, margin + "    ") + (remark.empty() ? "" : "  // " + remark) +
           '\n';
}

std::string comment_lines(const std::string& text) {
    return '\n' + wrapped(text, "    // ", "    // ") + '\n';
}

}  // namespace

std::string module_name(const Code& code, const std::string& role) {
    std::string name;
    for (const char letter : code.name() + '_' + role) {
        const bool digit = letter >= '0' && letter <= '9';
        if (digit && name.empty()) name = "code_";
        if (digit || (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z')) {
            name += letter;
        } else if (name.empty()) {
            name = "code_";
        } else if (name.back() != '_') {
            name += '_';
        }
    }
    return name;
}

std::string input(std::size_t width, const std::string& name) {
    return fmt::format("input [{}:0] {}", width - 1, name);
}

void Module::comment(const std::string& text) {
    body_ += comment_lines(text);
}

void Module::wire(const std::string& name, const std::string& value, const std::string& remark) {
    body_ += statement(fmt::format("wire {} = {}", name, value), 1, remark);
}

void Module::bus(std::size_t width, const std::string& name, const std::string& value) {
    wire(fmt::format("[{}:0] {}", width - 1, name), value);
}

void Module::bus(const std::string& name, const Terms& bits, const Terms& remarks) {
    body_ += statement(fmt::format("wire [{}:0] {}", bits.size() - 1, name), 1);
    for (std::size_t index = 0; index < bits.size(); ++index) {
        assign(bit(name, index), bits[index], remarks.empty() ? "" : remarks[index]);
    }
}

void Module::assign(const std::string& target, const std::string& value,
                    const std::string& remark) {
    body_ += statement(fmt::format("assign {} = {}", target, value), 1, remark);
}

void Module::verbatim(const std::string& lines) {
    body_ += lines;
}

void Module::define(const Function& function, const Terms& statements) {
    if (!function_names_.insert(function.name).second) return;
    functions_ += comment_lines(function.purpose);
    functions_ += statement(fmt::format("function automatic [{}:0] {}({})", function.width - 1,
                                        function.name, function.inputs),
                            1);
    for (const std::string& local : function.locals) functions_ += statement(local, 2);
    const bool block = statements.size() > 1;
    if (block) functions_ += "        begin\n";
    for (const std::string& text : statements) functions_ += statement(text, block ? 3 : 2);
    if (block) functions_ += "        end\n";
    functions_ += "    endfunction\n";
}

void Module::define_by_bit(const Function& function, const Terms& bits) {
    define(function, terms(bits.size(), [&](unsigned index) {
               return bit(function.name, index) + " = " + bits[index];
           }));
}

void Module::status(const std::string& error_seen, const std::string& failed) {
    assign("uncorrectable", failed);
    assign("corrected", fmt::format("({}) && !uncorrectable", error_seen));
}

VerilogModule Module::finished(const Code& code, const std::string& role,
                               const Terms& ports) const {
    const std::string name = module_name(code, role);
    return {name, fmt::format(R"(// The {} of {}, written by mbusim.
// Bit i of codeword is cell i, in row-major order, and bit i of data is Di.

`default_nettype none

// Read without a design around them, the encoder and the decoder are both at the top.
// verilator lint_off MULTITOP
module {} (
    {}
);
{}{}endmodule

`default_nettype wire
)",
                              role, quote(code.name()), name, fmt::join(ports, ",\n    "),
                              functions_, body_)};
}

}  // namespace mbusim::verilog
