#pragma once

#include <string>
#include <vector>

#include <mbusim/memory/memory_plan.hpp>
#include <mbusim/testbench/run.hpp>

namespace mbusim::testbench {

/// For each key that the master does not read, or reads otherwise than the user may think.
std::vector<std::string> master_warnings(const Experiment& experiment, std::size_t number);

/// The ways in which a finished run's figures could mislead.
std::vector<std::string> run_warnings(const Experiment& experiment, const MemoryPlan& plan,
                                      const RunResult& result);

}  // namespace mbusim::testbench
