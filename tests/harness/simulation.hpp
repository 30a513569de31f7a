#pragma once

#include <gtest/gtest.h>

#include <exception>
#include <functional>
#include <systemc>

namespace mbusim::test {

/// Runs `body` in a SystemC thread, and fails the test if the simulation ends before it does.
/// Build and bind the modules first. A process can do this once, so run tests through ctest.
inline void simulate(const std::function<void()>& body) {
    struct Runner : sc_core::sc_module {
        using SC_CURRENT_USER_MODULE [[maybe_unused]] = Runner;
        Runner(const sc_core::sc_module_name& name, const std::function<void()>& test_body)
            : sc_module(name), body(test_body) {
            SC_THREAD(run);
            set_stack_size(1 << 20);  // unoptimised, sanitized frames are large
        }
        void run() {
            try {
                body();
                finished = true;
            } catch (const std::exception& error) {
                ADD_FAILURE() << error.what();
            }
            sc_core::sc_pause();
        }
        const std::function<void()>& body;
        bool finished = false;
    } runner("test", body);
    sc_core::sc_start();
    EXPECT_TRUE(runner.finished) << "the simulation ended before the test did";
}

}  // namespace mbusim::test
