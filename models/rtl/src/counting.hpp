#pragma once

#include "module.hpp"

/// Calls of the functions that count the ones among `width` bits. Each defines what it calls.
namespace mbusim::verilog {

/// Their number, in binary.
std::string ones(Module& module, unsigned width, const std::string& value);

/// Whether they are two or more, which takes far fewer gates.
std::string several(Module& module, unsigned width, const std::string& value);

/// `count` bits that say whether they are at least `first`, `first` + 1 and so on. For a few dozen
/// bits that is quicker than adding and comparing.
std::string at_least(Module& module, unsigned width, unsigned first, unsigned count,
                     const std::string& value);

}  // namespace mbusim::verilog
