#include <mbusim/codes/verilog_module.hpp>

#include <boost/algorithm/string.hpp>
#include <boost/format.hpp>
#include <sstream>

namespace mbusim::verilog {
namespace {

std::string bracketed_xor(Terms::const_iterator first, Terms::const_iterator last) {
    return last - first == 1 ? *first : "(" + xor_of({first, last}) + ")";
}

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

std::string filled_from(const std::string& pattern, const Terms& values) {
    boost::format text(pattern);
    for (const std::string& value : values) text % value;
    return text.str();
}

std::string bit(const std::string& bus, std::size_t index) {
    return filled("%s[%s]", bus, index);
}

std::string slice(const std::string& bus, unsigned lowest, unsigned width) {
    if (width == 1) return bit(bus, lowest);
    return filled("%s[%s:%s]", bus, lowest + width - 1, lowest);
}

Terms slices(const std::string& bus, unsigned count, unsigned width) {
    return terms(count, [&](unsigned index) { return slice(bus, index * width, width); });
}

std::string selection(const std::string& bus, const std::vector<unsigned>& positions) {
    Terms runs;
    for (unsigned first = 0, end = 1; first < positions.size(); first = end++) {
        while (end < positions.size() && positions[end] == positions[end - 1] + 1) ++end;
        runs.push_back(slice(bus, positions[first], end - first));
    }
    return joined(runs);
}

std::string literal(unsigned width, const Bits& value) {
    return filled("%s'h%s", width, value.hex(width).substr(2));
}

std::string literal(unsigned width, std::uint64_t value) {
    return literal(width, Bits(value));
}

std::string joined(const Terms& parts) {
    if (parts.size() == 1) return parts.front();
    return "{" + boost::join(Terms(parts.rbegin(), parts.rend()), ", ") + "}";
}

std::string gated(unsigned width, const std::string& condition, const std::string& value) {
    return filled("({%s{%s}} & %s)", width, condition, value);
}

std::string any_of(const Terms& parts) {
    return parts.empty() ? "1'b0" : boost::join(parts, " | ");
}

std::string all_of(const Terms& parts) {
    return boost::join(parts, " & ");
}

std::string parity_of(const std::string& bus, const std::vector<unsigned>& positions) {
    if (positions.empty()) return "1'b0";
    return (positions.size() == 1 ? "" : "^") + selection(bus, positions);
}

Terms parities_of(const std::vector<Bits>& rows, const std::string& bus) {
    return terms(rows.size(), [&](unsigned row) { return parity_of(bus, rows[row].positions()); });
}

std::string xor_of(const Terms& parts) {
    if (parts.size() == 1) return parts.front();
    const auto middle = parts.begin() + static_cast<std::ptrdiff_t>((parts.size() + 1) / 2);
    return bracketed_xor(parts.begin(), middle) + " ^ " + bracketed_xor(middle, parts.end());
}

std::string module_name(const Code& code, const std::string& role) {
    const auto is_no_part_of_a_word = !boost::is_alnum(std::locale::classic());
    const bool starts_well = std::isalpha(code.name()[0], std::locale::classic());
    Terms words;
    boost::split(words, (starts_well ? "" : "code_") + code.name() + '_' + role,
                 is_no_part_of_a_word, boost::token_compress_on);
    return boost::join(words, "_");
}

std::string input(std::size_t width, const std::string& name) {
    return filled("input [%s:0] %s", width - 1, name);
}

void Module::comment(const std::string& text) {
    body_ += comment_lines(text);
}

void Module::wire(const std::string& name, const std::string& value, const std::string& remark) {
    body_ += statement(filled("wire %s = %s", name, value), 1, remark);
}

void Module::bus(const std::string& name, const Terms& bits, const Terms& remarks) {
    body_ += statement(filled("wire [%s:0] %s", bits.size() - 1, name), 1);
    for (std::size_t index = 0; index < bits.size(); ++index) {
        assign(bit(name, index), bits[index], remarks.empty() ? "" : remarks[index]);
    }
}

void Module::assign(const std::string& target, const std::string& value,
                    const std::string& remark) {
    body_ += statement(filled("assign %s = %s", target, value), 1, remark);
}

void Module::define(const Function& function, const Terms& statements) {
    if (!function_names_.insert(function.name).second) return;
    functions_ += comment_lines(function.purpose);
    functions_ += statement(filled("function automatic [%s:0] %s(%s)", function.width - 1,
                                   function.name, function.inputs),
                            1);
    for (const std::string& local : function.locals) functions_ += statement(local, 2);
    const bool block = statements.size() > 1;
    if (block) functions_ += "        begin\n";
    for (const std::string& text : statements) functions_ += statement(text, block ? 3 : 2);
    if (block) functions_ += "        end\n";
    functions_ += "    endfunction\n";
}

}  // namespace mbusim::verilog
