#pragma once

#include <set>
#include <string>

#include <mbusim/rtl/verilog.hpp>

#include "expressions.hpp"

namespace mbusim::verilog {

/// The code's name as an identifier, then `role`: clc_a_65_32_decoder.
std::string module_name(const Code& code, const std::string& role);

/// A module as it is being written. Its functions come out first, and the rest in the order given.
class Module {
public:
    void comment(const std::string& text);
    void wire(const std::string& name, const std::string& value, const std::string& remark = "");
    void bus(std::size_t width, const std::string& name, const std::string& value);
    /// A bus with a line for each of its bits.
    void bus(const std::string& name, const Terms& bits, const Terms& remarks = {});
    void assign(const std::string& target, const std::string& value,
                const std::string& remark = "");
    /// Lines as they are.
    void verbatim(const std::string& lines);

    struct Function {
        std::string purpose;
        std::size_t width;
        std::string name;
        std::string inputs;
        Terms locals = {};
    };
    /// A second definition of the same name is dropped, so a caller may define what it calls.
    void define(const Function& function, const Terms& statements);
    /// A function with a line for each bit of its result.
    void define_by_bit(const Function& function, const Terms& bits);

    /// The status, from whether the cells are no codeword and whether the decoder gives up.
    void status(const std::string& error_seen, const std::string& failed);

    VerilogModule finished(const Code& code, const std::string& role, const Terms& ports) const;

private:
    std::set<std::string> function_names_;
    std::string functions_;
    std::string body_;
};

/// "input [7:0] bits".
std::string input(std::size_t width, const std::string& name);

}  // namespace mbusim::verilog
