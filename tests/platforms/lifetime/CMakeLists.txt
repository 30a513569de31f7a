mbusim_tests(lifetime_command LINK mbusim::testbench nlohmann_json::nlohmann_json NEEDS mbusim)
